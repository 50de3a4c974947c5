"""The book, opened from disk on a phone; and the papers, printed."""

import re

from tests.browser.hosting import SIDEWAYS
from tests.browser.lab import new_page
from zcourse.cli import main


def test_no_page_uses_the_network_or_scrolls_sideways_on_a_phone(browser, book):
    page, requests, faults = new_page(browser, viewport={"width": 390, "height": 700}), [], []
    page.on("request", lambda request: requests.append(request.url))
    for path in sorted(book.rglob("*.html")):
        page.goto(path.as_uri())
        page.evaluate("document.fonts.ready")
        faults += [f"{path.parent.name}/{path.stem}: {each}" for each in page.evaluate(SIDEWAYS)]
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth && image.alt)"), path.name
        assert page.evaluate("[...document.querySelectorAll('picture img')].every((each) => each.naturalWidth < 400)")
        assert page.locator("math:visible").first.bounding_box()
    assert faults == []
    assert [url for url in requests if not url.startswith("file:")] == []
    page.context.close()


def test_the_short_key_of_two_variants_takes_one_page(browser, tmp_path):
    assert main(["assign", "esame_1", "-o", str(tmp_path), "--count", "2"]) == 0
    page = new_page(browser)
    page.goto((tmp_path / "esame_1_risposte.html").as_uri())
    assert len(re.findall(rb"/Type /Page\b", page.pdf(prefer_css_page_size=True))) == 1
    page.context.close()
