"""Every lesson as a slideshow at 1280x720, which also typesets every formula of the lesson."""

import pytest

from tests.browser.lab import TOKEN, alive, course, new_page
from tests.browser.slides import page_through, presenting
from zcourse.files import INDEX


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


def test_the_next_lab_opens_normally(browser, tmp_path):
    with course(tmp_path, "present", "18") as address:
        page = new_page(browser)
        page.goto(f"{address}/?token={TOKEN}")
        page.wait_for_selector("body[data-zcourse-slides=ready]", state="attached")
        page.wait_for_timeout(1500)  # The deck and the workspace save their state after a pause.
        page.context.close()
    with course(tmp_path) as address:
        page = new_page(browser)
        page.goto(f"{address}/?token={TOKEN}")
        alive(page, INDEX).get_by_role("heading", name="Benvenuto").wait_for()
        assert page.locator("#jp-MainMenu").is_visible()
        assert page.evaluate("[jupyterapp.shell.mode, document.body.dataset.jpDeckMode ?? '']") == [
            "multiple-document",
            "",
        ]
        page.context.close()
