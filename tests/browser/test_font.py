"""Brackets stretch in a browser whose only system font has no maths in it."""

import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import matplotlib
import pytest

from tests.browser.lab import CHROMIUM, THRIFT, chromium, open_notebook
from zcourse.cli import main
from zcourse.files import content
from zcourse.notation.writing.html import mathml

FORMULA = mathml(r"\left(\frac{\frac{1}{z}}{\frac{z}{2}}\right)", display=True)
# Put the formula in an element, and give the height of its bracket as a share of its fraction's.
STRETCH = """async (element, formula) => {
    element.insertAdjacentHTML("beforeend", formula);
    const math = element.lastElementChild;
    const height = (tag) => math.querySelector(tag).getBoundingClientRect().height;
    height("mo");
    await document.fonts.ready;
    return height("mo") / height("mfrac");
}"""


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    if not CHROMIUM or sys.platform != "linux":
        pytest.skip("hiding the system's fonts takes Chromium and fontconfig")
    fonts = tmp_path_factory.mktemp("fonts")
    shutil.copy(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSerif-Bold.ttf"), fonts)
    (config := fonts / "fonts.conf").write_text(
        f"<fontconfig><dir>{fonts}</dir><cachedir>{fonts}</cachedir></fontconfig>"
    )
    with chromium(THRIFT, env=os.environ | {"FONTCONFIG_FILE": str(config)}) as opened:
        yield opened


def test_a_feedback_page_brings_the_font_wherever_it_is_sent(page, tmp_path):
    assert (
        main(["grade", str(content() / "tests/data/format1/09_fratti_semplici.ipynb.json"), "-o", str(tmp_path)]) == 0
    )
    with zipfile.ZipFile(tmp_path / "feedback.zip") as archive:
        html = archive.read(archive.namelist()[0]).decode()
    (alone := tmp_path / "altrove/pagina.html").parent.mkdir()
    for text, stretches in ((html, True), (re.sub(r"@font-face \{.*\}", "", html), False)):
        alone.write_text(text, encoding="utf-8")
        page.goto(alone.as_uri())
        assert (page.locator("main").evaluate(STRETCH, FORMULA) > 0.85) == stretches
    assert "@font-face" not in (tmp_path / "rapporto.html").read_text(encoding="utf-8")  # It has no formula.


def test_a_view_in_jupyterlab_has_the_font(lab):
    page, address, _ = lab
    open_notebook(page, address, "notebooks/00_indice.ipynb")
    assert page.locator(".zc-view:visible").first.evaluate(STRETCH, FORMULA) > 0.85
