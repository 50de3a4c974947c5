"""Page through a lesson's slideshow. `python -m tests.browser.slides 6 DIR` also saves what it sees."""

import json
import sys
import tempfile
from contextlib import contextmanager
from pathlib import Path

from tests.browser.lab import TOKEN, alive, chromium, command, course, new_page
from zcourse.classroom.launch import find_lesson
from zcourse.files import content

_VISIBLE = "[...document.querySelectorAll('.jp-Cell.jp-deck-mod-onscreen')]"
_FAULTS = f"""() => {{
  const cells = {_VISIBLE}, faults = [], inside = (css) => cells.flatMap((cell) => [...cell.querySelectorAll(css)]);
  const boxes = cells.map((cell) => cell.getBoundingClientRect());
  const height = Math.max(...boxes.map((box) => box.bottom)) - Math.min(...boxes.map((box) => box.top));
  if (!cells.some((cell) => cell.innerText.trim()) && !inside('img, .zc-picture').length) faults.push('empty');
  if (height > innerHeight - 10 || boxes.some((box) => box.top < 0 || box.bottom > innerHeight))
    faults.push(`too tall: ${{Math.round(height)}} px`);
  const wide = (e) => e.checkVisibility() && e.clientWidth && e.scrollWidth > e.clientWidth + 4;
  const scrolling = '.jp-RenderedMarkdown, .jp-OutputArea-output, .zc-caption, .zc-board, .zc-result, .zc-cells';
  if (inside(scrolling).some(wide)) faults.push('too wide');
  const errors = '[data-mime-type$="stderr"], .jupyter-widgets-error-widget, .zc-error:not(:empty)';
  if (inside(errors).length) faults.push('error');
  return faults;
}}"""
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
        command(page, "deck:stop")
        page.evaluate("jupyterapp.shell.currentWidget.dispose()")
        command(page, "docmanager:open", {"path": path})
        alive(page, path)
        command(page, "deck:start")
    cells = json.loads((content() / path).read_text(encoding="utf-8"))["cells"]
    starts = [at for at, cell in enumerate(cells) if cell["metadata"].get("slideshow", {}).get("slide_type") == "slide"]
    demos = sum("demos." in "".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")
    faults = []
    page.wait_for_function("(count) => document.querySelectorAll('.zc-demo').length === count", arg=demos)
    page.wait_for_function("!document.querySelector('.jp-MarkdownCell:not(.jp-mod-rendered)')")
    for number, start in enumerate(starts, 1):
        shown = f"{_VISIBLE}.includes(jupyterapp.shell.currentWidget.content.widgets[{start}].node)"
        page.wait_for_function(shown, timeout=20_000)
        page.evaluate("document.fonts.ready.then(() => new Promise(requestAnimationFrame))")
        title = "".join(cells[start]["source"])[:50].replace("\n", " ")
        faults += [f"slide {number} ({title}): {fault}" for fault in page.evaluate(_FAULTS)]
        if pictures:
            page.screenshot(path=pictures / f"{number:02}.png", animations="disabled")
        page.keyboard.press("Space")
    faults += [f"formula: {fault}" for fault in page.evaluate(FORMULA_FAULTS)]
    return faults if starts else ["no slides"]


if __name__ == "__main__":
    with chromium() as opened, presenting(opened, sys.argv[1]) as first:
        print("\n".join(page_through(first, sys.argv[1], Path(sys.argv[2]) if sys.argv[2:] else None)) or "no faults")
