"""Every lesson as a slideshow at 1280x720, which also typesets every formula of the lesson."""

import pytest

from tests.browser.lab import TOKEN, course, new_page, wait_for_kernel
from tests.browser.slides import page_through


# Two classes, so that two test processes share the work.
class TestEarlyLessons:
    @pytest.mark.parametrize("lesson", range(10))
    def test_no_slide_is_empty_overflowing_or_broken(self, browser, lesson):
        assert page_through(browser, str(lesson)) == []


class TestLateLessons:
    @pytest.mark.parametrize("lesson", range(10, 19))
    def test_no_slide_is_empty_overflowing_or_broken(self, browser, lesson):
        assert page_through(browser, str(lesson)) == []

    def test_the_next_lab_opens_normally(self, browser, tmp_path):
        with course(tmp_path, "present", "18") as address:
            page = new_page(browser)
            page.goto(f"{address}/?token={TOKEN}")
            page.wait_for_selector("body[data-zcourse-slides=ready]", state="attached")
            page.wait_for_timeout(1500)  # The deck and the workspace save their state after a pause.
            page.context.close()
        with course(tmp_path) as address:
            page = new_page(browser)
            page.goto(f"{address}/?token={TOKEN}")
            wait_for_kernel(page)
            page.get_by_role("heading", name="Benvenuto").wait_for()
            assert page.locator("#jp-MainMenu").is_visible()
            assert page.evaluate("[jupyterapp.shell.mode, document.body.dataset.jpDeckMode ?? '']") == [
                "multiple-document",
                "",
            ]
            page.context.close()
