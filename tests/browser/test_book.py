"""The book, opened from disk on a phone."""

from tests.browser.lab import new_page
from zcourse.classroom.book import export


def test_no_page_uses_the_network_or_is_wider_than_a_phone(browser, tmp_path):
    export(tmp_path, solutions=True)
    page, requests = new_page(browser, viewport={"width": 375, "height": 700}), []
    page.on("request", lambda request: requests.append(request.url))
    for path in sorted(tmp_path.rglob("*.html")):
        page.goto(path.as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") <= 375, path.name
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth && image.alt)"), path.name
        assert page.locator("math").first.bounding_box()
    assert [url for url in requests if not url.startswith("file:")] == []
    page.context.close()
