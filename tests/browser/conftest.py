import pytest
from playwright.sync_api import expect

from tests.browser.lab import CHROMIUM, THRIFT, chromium, course, new_page

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no Chromium on the PATH; set ZCOURSE_CHROMIUM to a Chromium, Chrome or Edge executable")
    with chromium(THRIFT) as opened:
        yield opened


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    """One JupyterLab for the tests of a file: its page, its address and the student's folder."""
    folder = tmp_path_factory.mktemp("corso")
    with course(folder) as address:
        page = new_page(browser, viewport={"width": 1400, "height": 1000})
        yield page, address, folder
        page.context.close()


@pytest.fixture
def page(browser):
    page = new_page(browser, viewport={"width": 1400, "height": 1000}, has_touch=True)
    yield page
    page.context.close()
