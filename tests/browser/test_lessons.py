"""Every lesson in the real JupyterLab: as slides at 1280x720, and with its demos used by mouse, touch and keyboard.

Typesetting a lesson takes longer than any test of it. So there is one page, and pytest runs all the tests of a lesson,
in the order of this file, before it opens the next.
"""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.browser.gestures import centre, place, samples, says, swipe
from tests.browser.lab import alive, command
from tests.browser.slides import (
    FORMULA_FAULTS,
    SCREEN,
    is_presenting,
    open_lesson,
    page_through,
    presenting,
    wait_for_layout,
)
from zcourse.tutor.sheets.trials import trial, trials

FIRST = 9
WIDE = {"width": 1400, "height": 1000}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("corso")


@pytest.fixture(scope="module")
def hall(browser, folder):
    with presenting(browser, folder, str(FIRST)) as page:
        yield page


@pytest.fixture
def page(hall, number):
    """The one page, with the lesson `number` open. A test may leave the slides on, and the window at any size."""
    open_lesson(hall, number)
    return hall


def in_lesson(*numbers):
    return pytest.mark.parametrize("number", numbers, scope="module")


def leave_the_slides(page):
    if is_presenting(page):
        page.get_by_label("Torna alla pagina").click()


def demo_in_sight(page, index=0, window=WIDE):
    leave_the_slides(page)
    page.set_viewport_size(window)
    wait_for_layout(page)
    demo = page.locator(".zc-demo").nth(index)
    demo.evaluate("element => element.scrollIntoView({block: 'center'})")
    return demo


@in_lesson(FIRST)
def test_keys_and_steps(page):
    number, keys = page.locator(".zc-slide-number"), page.get_by_label("Tasti").and_(page.locator("aside"))
    cells = "jupyterapp.shell.currentWidget.content.widgets.length"
    count, coming = page.evaluate(cells), page.locator("[data-zcourse-slide=coming]")
    assert keys.is_visible()
    while not coming.count():
        page.keyboard.press("Space")
    assert not keys.is_visible()
    slide, steps = number.inner_text(), coming.count()
    assert not coming.first.is_visible()
    page.keyboard.press("ArrowRight")
    assert (number.inner_text(), coming.count() < steps) == (slide, True)
    page.keyboard.press("ArrowLeft")
    assert (number.inner_text(), coming.count()) == (slide, steps)
    page.keyboard.type("ddxab")
    assert page.evaluate(cells) == count


@in_lesson(*range(FIRST, 19), *range(FIRST))  # The test of the links has already opened the lesson after the first.
def test_no_slide_is_empty_overflowing_or_broken(page, number):
    page.set_viewport_size(SCREEN)
    assert page_through(page, number) == []


@in_lesson(9)
def test_a_student_tries_a_question_and_the_slides(page):
    leave_the_slides(page)
    lesson = page.locator(".jp-NotebookPanel")
    expect(lesson.locator(".jp-Notebook")).to_be_in_viewport(ratio=0.99)
    key, problem = next((key, trial(key)) for key, each in trials(9).items() if each.kind == "inverse")
    box, answer = lesson.get_by_label(f"Prova tu {key}", exact=True), problem.parts["x"].key_text
    for text, verdict in ((f"-({answer})", "Sbagliata."), (answer, "Giusta.")):
        box.get_by_role("textbox", name="x(n)").fill(text)
        page.keyboard.press("Enter")
        box.get_by_text(verdict).wait_for()
        assert ("segno" in box.locator(".zc-verdict").inner_text().lower()) == (text != answer)
    assert not lesson.get_by_text("try_it(").first.is_visible()

    lesson.locator("[data-command='zcourse:present']").click()
    assert box.is_visible()
    assert not page.locator("#jp-MainMenu").is_visible()
    page.keyboard.press("?")
    for is_menu_back in (False, True):  # The first Escape closes only the list of keys.
        page.keyboard.press("Escape")
        assert page.locator("#jp-MainMenu").is_visible() == is_menu_back


@in_lesson(2)
def test_roc_slider(page):
    demo = demo_in_sight(page)
    demo.locator("input[name=X]").fill("z/(z-2)")
    says(demo, "|z| < 2")
    expect(demo).to_contain_text("non causale, stabile")
    assert [(height < 0, height == 0) for height in samples(demo)[9:11]] == [(True, False), (False, True)]
    ring = demo.locator(".zc-ring").get_attribute("d")
    demo.locator("input[name=radius]").press("End")
    says(demo, "|z| > 2")
    expect(demo).to_contain_text("destra, causale, non stabile")
    assert demo.locator(".zc-ring").get_attribute("d") != ring
    drawn = samples(demo)
    assert not any(drawn[:10])
    assert drawn[-1] == pytest.approx(2 * drawn[-2], rel=0.01)
    demo.locator("input[name=X]").fill("z/(z-")
    expect(demo.locator(".zc-error")).to_contain_text("parentesi")
    assert samples(demo) == drawn


@in_lesson(6)
def test_the_kernel_is_shown_as_busy_for_a_request_and_not_for_a_moved_pole(page):
    demo = demo_in_sight(page)
    page.evaluate("""() => {
      window.states = [];
      jupyterapp.shell.currentWidget.sessionContext.statusChanged.connect((_, state) => states.push(state));
    }""")
    caption = demo.locator(".zc-caption").inner_text()
    demo.locator(".zc-handle[data-name=pole]").press("ArrowLeft")
    expect(demo.locator(".zc-caption")).not_to_have_text(caption, use_inner_text=True)
    assert "busy" not in page.evaluate("states")
    page.evaluate("void jupyterapp.shell.currentWidget.sessionContext.session.kernel.requestExecute({code: '1'})")
    page.wait_for_function("states.includes('busy')")


@in_lesson(6)
def test_pole_to_signal_by_mouse_keyboard_and_touch_then_saved(page, folder):
    demo = demo_in_sight(page)
    pole = demo.locator(".zc-handle[data-name=pole]")
    page.mouse.move(*centre(pole))
    page.mouse.down()
    page.mouse.move(*place(demo, 0.98j), steps=40)
    assert centre(pole) == pytest.approx(place(demo, 1j), abs=1.5)  # At once, and snapped to the circle.
    assert centre(demo.locator(".zc-twin:visible")) == pytest.approx(place(demo, -1j), abs=1.5)
    page.mouse.up()
    says(demo, r"x(n) = \cos\left(\frac{\pi}{2}\, n\right)")
    drawn = samples(demo)
    assert [round(height / drawn[3]) for height in drawn[2:8]] == [0, 1, 0, -1, 0, 1]
    pole.press("ArrowDown")
    expect(demo).to_contain_text("modulo 0,95")

    # A burst of moves must collapse into the newest one.
    turn = int(demo.get_attribute("data-turn"))
    pole.evaluate(
        "grip => { for (let k = 0; k < 9; k++) grip.dispatchEvent(new KeyboardEvent('keydown', {key: 'ArrowDown'})); }"
    )
    expect(demo).to_contain_text("modulo 0,5)")
    assert int(demo.get_attribute("data-turn")) - turn == 2

    # On a phone the panels stack, their text keeps its size, and a finger still lands where it points.
    wide = page.viewport_size
    command(page, "application:toggle-left-area")
    page.set_viewport_size({"width": 390, "height": 800})
    expect(demo.locator(".zc-picture")).to_have_attribute("viewBox", re.compile(r"0 0 [23]\d\d "))
    demo.evaluate("element => element.scrollIntoView({block: 'start'})")
    plane, stems = (panel.bounding_box() for panel in demo.locator(".zc-panel").all())
    assert stems["y"] > plane["y"] + plane["height"] - 5
    assert demo.locator("text").first.bounding_box()["height"] > 14
    swipe(page, centre(pole), place(demo, -0.3), place(demo, -1.2 + 0.03j))
    says(demo, "(z + 1{,}2)^{2}")
    page.set_viewport_size(wide)
    command(page, "application:toggle-left-area")
    expect(demo).to_contain_text("diverge")

    label = demo.locator("text").first
    command(page, "apputils:change-theme", {"theme": "JupyterLab Dark"})
    expect(label).to_have_css("fill", re.compile(r"rgba?\(255, 255, 255"))
    command(page, "apputils:change-theme", {"theme": "JupyterLab Light"})
    pictures = page.locator(".jp-RenderedImage img").count() + page.locator(".zc-demo").count()
    command(page, "docmanager:save")
    saved = (folder / "notebooks/06_poli_e_tempo.ipynb").read_text(encoding="utf-8")
    outputs = [output["data"] for cell in json.loads(saved)["cells"] for output in cell.get("outputs", [])]
    assert sum("image/png" in data for data in outputs) == pictures
    assert "widget-view" not in saved


@in_lesson(9)
def test_partial_fractions(page):
    demo = demo_in_sight(page, window={"width": 1366, "height": 768})
    expect(demo.locator(".zc-result:visible")).to_have_count(1)
    demo.locator("input[name=X]").fill("z/((z-1)(z-3))")
    expect(demo.locator("select[name=ring] option").first).to_have_text("|z| > 3")
    demo.locator("select[name=ring]").select_option(label="1 < |z| < 3")
    demo.locator("select[name=convention]").select_option(index=1)
    expect(demo.locator(".zc-current")).to_contain_text("Sviluppiamo in potenze di")
    demo.get_by_role("button", name="Avanti").tap()
    expect(demo.locator(".zc-current")).to_contain_text("copriamo")
    demo.get_by_role("button", name="Mostra tutto").press("Enter")
    expect(demo.locator(".zc-current")).to_contain_text("Controllo")
    page.keyboard.press("ArrowLeft")
    pieces = demo.locator(".zc-current .zc-result math").evaluate_all(
        "all => all.map((piece) => piece.getAttribute('alttext'))"
    )
    assert " ".join(pieces).replace("{} ", "") == r"x(n) = -\frac{1}{2}\, u(n) - \frac{1}{2} \cdot 3^{n}\, u(-n-1)"
    expect(demo.locator(".zc-current")).to_be_in_viewport(ratio=0.95)
    expect(demo).to_be_in_viewport(ratio=0.99)
    assert page.evaluate(FORMULA_FAULTS) == []

    demo.locator("select[name=method]").select_option(label="formula di inversione e residui")
    expect(demo.locator(".zc-board")).to_contain_text("residui")
    demo.get_by_role("button", name="Prova tu").click()
    guide = demo.get_by_role("region", name="Prova tu")
    expect(guide.locator(".zc-prompt")).to_contain_text("Nel residuo in")
    expect(guide.locator("li")).to_have_count(1)
    page.keyboard.type("-0,5\n")
    expect(guide.locator("li")).to_have_count(2)
    expect(demo).to_be_in_viewport(ratio=0.99)
    demo.get_by_role("button", name="Torna ai passaggi").click()
    expect(guide).to_be_hidden()


@in_lesson(5)
def test_the_surface_turns_by_mouse_keyboard_and_touch(page):
    demo = demo_in_sight(page, 1)
    grip, slider = demo.locator(".zc-turntable"), demo.locator("input[name=degrees]")
    (x, y), quarter = centre(grip), grip.bounding_box()["width"] / 4
    axis = demo.locator("text", has_text="Re z")
    before = axis.bounding_box()["x"]
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + quarter, y, steps=5)
    page.mouse.up()
    expect(slider).to_have_value("-10")
    assert axis.bounding_box()["x"] > before + 50  # The near side follows the pointer.
    page.keyboard.press("ArrowLeft")
    expect(slider).to_have_value("-20")
    swipe(page, (x + 1.5 * quarter, y), (x, y), (x - 1.5 * quarter, y))
    expect(slider).to_have_value("160")


@in_lesson(12)
def test_pole_zero_editor_adds_removes_and_plays(page):
    demo = demo_in_sight(page)
    zeros = demo.locator(".zc-handle[data-name=zeros]")
    count = zeros.count()
    page.mouse.click(*place(demo, -0.6 + 0.6j))
    expect(zeros).to_have_count(count + 1)
    zeros.last.press("Delete")
    expect(zeros).to_have_count(count)
    demo.get_by_role("button", name="Ascolta l'uscita").click()
    expect(demo).to_have_attribute("data-played", "Ascolta l'uscita")
    demo.get_by_role("button", name="Aggiungi polo").click()
    expect(demo.locator(".zc-handle[data-name=poles]")).to_have_count(2)
    page.mouse.move(*centre(demo.locator(".zc-handle[data-name=poles]").last))
    page.mouse.down()
    page.mouse.move(*place(demo, -1.2 + 0.8j), steps=3)
    page.mouse.up()
    demo.get_by_role("button", name="Ascolta l'uscita").click()
    expect(demo.locator(".zc-error")).to_contain_text("stabile")


@in_lesson(9)
def test_a_link_leads_on_to_the_next_slides_and_back_to_a_page(page):
    page.set_viewport_size(SCREEN)
    command(page, "zcourse:present")
    page.keyboard.press("End")
    page.locator(".zc-presenting a:visible", has_text="Lezione 10").click()
    expect(page.locator(".zc-slide-heading h2")).to_contain_text("10. Legami", timeout=60_000)
    assert page.locator(".jp-NotebookPanel:visible").count() == 1
    page.keyboard.press("End")
    page.locator(".zc-presenting a:visible[href*=exercises]").first.click()
    alive(page, "exercises/10_fourier_e_laplace.ipynb")
    assert page.locator("#jp-MainMenu").is_visible()
