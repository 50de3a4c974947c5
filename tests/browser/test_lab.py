"""The real JupyterLab, started by `zcourse lab`, used by mouse, touch and keyboard."""

import re

from playwright.sync_api import expect

from tests.browser.lab import TOKEN, wait_for_kernel


def test_it_opens_on_the_index_in_italian_behind_a_token(page, lab):
    assert page.request.get(f"{lab[0]}/api/contents").status == 403
    page.goto(f"{lab[0]}/?token={TOKEN}")
    wait_for_kernel(page)
    expect(page.get_by_role("heading", name="Benvenuto")).to_be_visible()
    expect(page.locator("html")).to_have_attribute("lang", re.compile("^it"))
    page.locator("a[href*='02_regione']").first.click()
    expect(page.locator(".jp-RenderedImage img").first).to_have_attribute("alt", re.compile(".{20}"))
