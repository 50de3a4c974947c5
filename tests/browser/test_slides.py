"""Every lesson as a slideshow at 1280x720, which also typesets every formula of the lesson."""

import pytest
from playwright.sync_api import expect

from tests.browser.lab import alive, course, new_page, open_notebook
from tests.browser.slides import page_through, presenting
from zcourse.tutor.sheets.trials import trial, trials


@pytest.fixture(scope="class")
def hall(browser, request):
    """One `zcourse present` for a class of tests, which go on to the other lessons in the same page."""
    with presenting(browser, str(request.cls.LESSONS[0])) as page:
        yield page


# Two classes, so that two test processes share the work.
class TestEarlyLessons:
    LESSONS = range(10)

    @pytest.mark.parametrize("lesson", LESSONS)
    def test_no_slide_is_empty_overflowing_or_broken(self, hall, lesson):
        assert page_through(hall, str(lesson)) == []


class TestLateLessons:
    LESSONS = range(10, 19)

    @pytest.mark.parametrize("lesson", LESSONS)
    def test_no_slide_is_empty_overflowing_or_broken(self, hall, lesson):
        assert page_through(hall, str(lesson)) == []


class TestInTheHall:
    LESSONS = (9,)

    def test_keys_steps_and_links(self, hall):
        number, keys = hall.locator(".zc-slide-number"), hall.get_by_label("Tasti").and_(hall.locator("aside"))
        cells = "jupyterapp.shell.currentWidget.content.widgets.length"
        count, coming = hall.evaluate(cells), hall.locator("[data-zcourse-slide=coming]")
        assert keys.is_visible()
        while not coming.count():
            hall.keyboard.press("Space")
        assert not keys.is_visible()
        slide, steps = number.inner_text(), coming.count()
        assert not coming.first.is_visible()
        hall.keyboard.press("ArrowRight")
        assert (number.inner_text(), coming.count() < steps) == (slide, True)
        hall.keyboard.press("ArrowLeft")
        assert (number.inner_text(), coming.count()) == (slide, steps)
        hall.keyboard.type("ddxab")
        assert hall.evaluate(cells) == count

        hall.keyboard.press("End")
        hall.locator(".zc-presenting a:visible", has_text="Lezione 10").click()
        expect(hall.locator(".zc-slide-heading h2")).to_contain_text("10. Legami", timeout=60_000)
        assert hall.locator(".jp-NotebookPanel:visible").count() == 1
        hall.keyboard.press("End")
        hall.locator(".zc-presenting a:visible[href*=exercises]").first.click()
        alive(hall, "exercises/10_fourier_e_laplace.ipynb")
        assert hall.locator("#jp-MainMenu").is_visible()


def test_a_student_tries_a_question_and_the_slides(browser, tmp_path):
    with course(tmp_path) as address:
        page = new_page(browser)
        panel = open_notebook(page, address, "notebooks/09_fratti_semplici.ipynb")
        key, problem = next((key, trial(key)) for key, each in trials(9).items() if each.kind == "inverse")
        box, answer = panel.get_by_label(f"Prova tu {key}", exact=True), problem.parts["x"].key_text
        for text, verdict in ((f"-({answer})", "Sbagliata."), (answer, "Giusta.")):
            box.get_by_role("textbox", name="x(n)").fill(text)
            page.keyboard.press("Enter")
            box.get_by_text(verdict).wait_for()
            assert ("segno" in box.locator(".zc-verdict").inner_text().lower()) == (text != answer)
        assert not panel.get_by_text("try_it(").first.is_visible()

        panel.locator("[data-command='zcourse:present']").click()
        assert box.is_visible()
        assert not page.locator("#jp-MainMenu").is_visible()
        for _ in ("the list of keys", "the slides"):
            page.keyboard.press("Escape")
        assert page.locator("#jp-MainMenu").is_visible()
        page.context.close()
