"""Page through slideshows. `python -m tests.browser.slides DIR 6 7` also saves what it sees, nine slides a sheet."""

import io
import json
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from tests.browser.lab import TOKEN, alive, chromium, command, course, new_page
from zcourse.files import content
from zcourse.hosts.jupyter.launch import find_lesson

_FAULTS = """async () => {
  await document.fonts.ready;
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const panel = document.querySelector('.zc-presenting'), outer = panel.querySelector('.jp-WindowedPanel-outer');
  const inside = (css) => [...panel.querySelectorAll(`[data-zcourse-slide] :is(${css})`)]
    .filter((each) => each.checkVisibility());
  const wide = (each) => each.clientWidth && each.scrollWidth > each.clientWidth + 4;
  const scrolling = '.jp-RenderedMarkdown, .jp-OutputArea-output, .zc-caption, .zc-board, .zc-result, .zc-cells';
  const errors = '[data-mime-type$="stderr"], .jupyter-widgets-error-widget, .zc-error:not(:empty)';
  const heading = panel.querySelector('.zc-slide-heading h2'), [image] = inside('.jp-RenderedImage img');
  const words = inside('.jp-RenderedMarkdown > *, .jp-RenderedLatex, .jp-RenderedText, .zc-view').length;
  const drawn = image && Math.min(image.clientWidth, image.clientHeight * image.naturalWidth / image.naturalHeight);
  return Object.entries({
    empty: !words && !image,
    'no heading': !heading?.innerText.trim(),
    'heading too long': heading && wide(heading),
    [`too tall by ${outer.scrollHeight - outer.clientHeight} px`]: outer.scrollHeight > outer.clientHeight + 4,
    'too wide': inside(scrolling).some(wide),
    'a formula cut by the end of a line': inside('mjx-container').some((each) => each.getClientRects().length > 1),
    'a figure with no words or formula': image && !words,
    [`the figure is only ${Math.round(drawn)} px wide`]: drawn < 720,
    'a demo shares its slide': inside('.zc-demo').length && words > 1,
    error: inside(errors).length,
  }).flatMap(([fault, isFound]) => (isFound ? [fault] : []));
}"""
FORMULA_FAULTS = r"""() => {
  const faults = [...document.querySelectorAll('mjx-merror, [data-mjx-error], .zc-raw, mjx-mtext[style*="red"]')]
    .map((e) => e.outerHTML.slice(0, 200));
  for (const root of document.querySelectorAll('.jp-RenderedMarkdown, .jp-RenderedLatex, .zc-view, main')) {
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const text = walker.currentNode;
      if (/\$|\\[a-zA-Z]/.test(text.data) && !text.parentElement.closest('code, pre, mjx-container, style'))
        faults.push(text.data.slice(0, 120));
    }
  }
  return faults;
}"""


@contextmanager
def presenting(browser, lesson):
    """`zcourse present` on a fresh copy of the course, with its first slide on show."""
    with tempfile.TemporaryDirectory() as folder, course(folder, "present", lesson) as address:
        page = new_page(browser)
        page.goto(f"{address}/?token={TOKEN}")
        page.wait_for_selector("body[data-zcourse-slides=ready]", state="attached", timeout=240_000)
        yield page
        page.context.close()


def page_through(page, lesson, pictures=None):
    """Every fault of the slideshow, with its slide, and every formula of the lesson that is not typeset."""
    path = find_lesson(lesson, content())
    if page.evaluate("jupyterapp.shell.currentWidget.context.path") != path:
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")
        command(page, "docmanager:open", {"path": path})
        alive(page, path)
        command(page, "zcourse:present")
    cells = json.loads((content() / path).read_text(encoding="utf-8"))["cells"]
    starts = [cell for cell in cells if cell["metadata"].get("slideshow", {}).get("slide_type") == "slide"]
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    views = sum("demos." in each or each.startswith("try_it(") for each in code)
    page.wait_for_function("(count) => document.querySelectorAll('.zc-demo, .zc-trial').length === count", arg=views)
    page.wait_for_function("!document.querySelector('.jp-MarkdownCell:not(.jp-mod-rendered)')")
    faults = []
    page.keyboard.press("Home")
    for number, cell in enumerate(starts, 1):
        assert page.evaluate("document.querySelector('.zc-slide-number').innerText") == f"{number} / {len(starts)}"
        title = "".join(cell["source"])[:50].replace("\n", " ")
        if title.startswith("demos."):
            page.wait_for_timeout(500)  # It is laid out again for the width of the slide.
        faults += [f"slide {number} ({title}): {fault}" for fault in page.evaluate(_FAULTS)]
        if pictures is not None:
            pictures.append(page.screenshot(type="jpeg", animations="disabled"))
        page.keyboard.press("ArrowDown")
    faults += [f"formula: {fault}" for fault in page.evaluate(FORMULA_FAULTS)]
    return faults if starts else ["no slides"]


def save_sheets(pictures, stem):
    for first in range(0, len(pictures), 9):
        sheet = Image.new("RGB", (3 * 646, 3 * 366), "grey")
        for at, picture in enumerate(pictures[first : first + 9]):
            sheet.paste(Image.open(io.BytesIO(picture)).reduce(2), (at % 3 * 646 + 3, at // 3 * 366 + 3))
        sheet.save(f"{stem}-{first // 9 + 1}.png")


if __name__ == "__main__":
    (target := Path(sys.argv[1])).mkdir(parents=True, exist_ok=True)
    with chromium() as opened, presenting(opened, sys.argv[2]) as hall:
        for name in sys.argv[2:]:
            found = page_through(hall, name, seen := [])
            save_sheets(seen, target / name)
            print(f"lesson {name}, {len(seen)} slides:", *found or ["no faults"], sep="\n  ")
