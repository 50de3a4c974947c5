"""Page through slideshows. `python -m tests.browser.slides DIR 6 7` also saves what it sees, nine slides a sheet."""

import io
import json
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from PIL import Image

from tests.browser.lab import POLLING_MS, TOKEN, chromium, command, course, new_page, switch_to
from zcourse.files import content
from zcourse.hosts.jupyter.launch import find_lesson
from zcourse.widgets.layout import WIDTH

SCREEN = {"width": 1280, "height": 720}
_FAULTS = """async () => {
  await document.fonts.ready;
  await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
  const panel = document.querySelector('.zc-presenting'), outer = panel.querySelector('.jp-WindowedPanel-outer');
  const cells = jupyterapp.shell.currentWidget.content.widgets.filter(({ node }) => node.dataset.zcourseSlide);
  const inside = (css) => cells.flatMap(({ node }) => [...node.querySelectorAll(css)])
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


_LAID_OUT = """(widest) => [...document.querySelectorAll('.zc-plots')].every((plots) => {
  const room = plots.clientWidth * 15 / parseFloat(getComputedStyle(plots).fontSize);
  const drawn = plots.querySelector('.zc-picture').viewBox.baseVal.width;
  return !room || Math.abs(Math.min(room, widest) / drawn - 1) < 0.065;
})"""


def wait_for_layout(page):
    """Wait until Python has drawn each demo on show for the width that it has, as `followWidth` asks it to."""
    page.wait_for_function(_LAID_OUT, arg=WIDTH, polling=POLLING_MS)


@contextmanager
def presenting(browser, folder, lesson):
    """`zcourse present` on a copy of the course in `folder`, with its first slide on show."""
    with course(folder, "present", lesson) as address:
        page = new_page(browser, viewport=SCREEN, has_touch=True)
        page.goto(f"{address}/?token={TOKEN}")
        page.wait_for_selector("body[data-zcourse-slides=ready]", state="attached", timeout=240_000)
        yield page
        page.context.close()


def lesson_path(lesson):
    return find_lesson(str(lesson), content())


def wait_for_views(page, cells):
    """Wait until a lesson shows all its text, demos and trials."""
    code = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    views = sum("demos." in source or source.startswith("try_it(") for source in code)
    shown = """(count) => document.querySelectorAll('.zc-demo, .zc-trial').length === count
      && !document.querySelector('.jp-MarkdownCell:not(.jp-mod-rendered)')"""
    page.wait_for_function(shown, arg=views, polling=POLLING_MS)


def cells_of(lesson):
    return json.loads((content() / lesson_path(lesson)).read_text(encoding="utf-8"))["cells"]


def open_lesson(page, lesson):
    """The panel of a lesson, alone in JupyterLab and with all its views. One that is open stays as it is."""
    panel = switch_to(page, lesson_path(lesson))
    wait_for_views(page, cells_of(lesson))
    return panel


def is_presenting(page):
    return page.evaluate("document.body.dataset.zcourseSlides === 'ready'")


def page_through(page, lesson, pictures=None):
    """Every fault of the open lesson's slideshow, with its slide, and every formula that is not typeset."""
    if not is_presenting(page):
        command(page, "zcourse:present")
    cells = cells_of(lesson)
    starts = [cell for cell in cells if cell["metadata"].get("slideshow", {}).get("slide_type") == "slide"]
    faults = []
    page.keyboard.press("Home")
    for number, cell in enumerate(starts, 1):
        assert page.evaluate("document.querySelector('.zc-slide-number').innerText") == f"{number} / {len(starts)}"
        title = "".join(cell["source"])[:50].replace("\n", " ")
        if title.startswith("demos."):
            wait_for_layout(page)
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
    with chromium() as opened, tempfile.TemporaryDirectory() as copy, presenting(opened, copy, sys.argv[2]) as hall:
        for name in sys.argv[2:]:
            open_lesson(hall, name)
            found = page_through(hall, name, seen := [])
            save_sheets(seen, target / name)
            print(f"lesson {name}, {len(seen)} slides:", *found or ["no faults"], sep="\n  ")
