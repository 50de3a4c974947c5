"""The static site."""

import re
from html import unescape
from urllib.parse import unquote

import pytest

from zcourse.cli import main
from zcourse.notation.writing.html import to_html


def leaks(html):
    """LaTeX that a reader would see: a command, a script, a group, an alignment mark or a length."""
    html = re.sub(r"(?s)<pre.*?</pre>|<code>.*?</code>|<style>.*?</style>", "", html)
    said = unescape(re.sub("<[^>]*>", "", html)) + " ".join(re.findall(r'(?:alt|aria-label)="([^"]*)"', html))
    shown = unescape(re.sub("<[^>]*>", "", html))
    found = re.findall(r"zc-raw", html) + re.findall(r".{,20}(?:[$\\]|\[[\d.,]+(?:pt|bp|e[xm]|[mc]m)\]).{,20}", said)
    return found + re.findall(r".{,20}(?:&|\w[_^][\w{(-]|\{,\}).{,20}", shown)


def check_links_and_formulas(folder, has_solutions):
    pages = {path.resolve(): path.read_text(encoding="utf-8") for path in folder.rglob("*.html")}
    assert len(pages) == 19 + 21 * (2 if has_solutions else 1)
    for path, html in pages.items():
        for target in re.findall(r'(?:href|src|srcset)="(?!data:)([^"]*)"', html):
            name, _, anchor = unquote(unescape(target)).partition("#")
            place = (path.parent / name).resolve() if name else path
            assert place.is_file(), (path.name, target)
            assert not anchor or f'id="{anchor}"' in pages[place], (path.name, target)
        assert leaks(html) == [], path.name
    index = pages[(folder / "index.html").resolve()]
    assert ("<th>Soluzioni</th>" in index, "svolgimento" in index) == (has_solutions, has_solutions)
    assert not re.search(r"Maiusc|\bcell[ae]\b|Risolutore", index)


def test_every_link_resolves_and_every_formula_is_typeset(book):
    check_links_and_formulas(book, has_solutions=True)


@pytest.mark.slow
def test_without_the_solutions_every_link_still_resolves(tmp_path):
    assert main(["export", "-o", str(tmp_path)]) == 0
    check_links_and_formulas(tmp_path, has_solutions=False)


@pytest.mark.parametrize(
    "markdown",
    [
        r"$\nosuch{x}$",
        r"$$\begin{cases} a \\[6bp] b \end{cases}$$",
        r"$a & b$",
        r"$\text{per $n$ pari} \frac$",
        r"x_{1} e z^{-1} fuori formula",
        r"$\frac{1}{2} resta aperta",
        r"$\text{a\,b}$",
        r"\(\alpha\)",
        r"$\text{n^2}$",
    ],
)
def test_any_kind_of_leak_is_caught(markdown):
    assert leaks(to_html(markdown))


def test_someone_elses_site_is_not_overwritten(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert main(["export", "-o", str(tmp_path)]) == 1
    assert (tmp_path / "index.html").read_text() == "mine"
