import pytest

from tests.browser.lab import CHROMIUM, chromium


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("no Chromium on the PATH; set ZCOURSE_CHROMIUM to a Chromium, Chrome or Edge executable")
    with chromium() as opened:
        yield opened
