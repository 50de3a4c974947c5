"""Long formulas in pieces."""

import random
import re
from html import unescape

import pytest

from zcourse.notation.writing import html, wrapping
from zcourse.notation.writing.html import mathml

TERM = r"\frac{1}{3}\, \left(\frac{1}{2} + j\right)^{n} \cos(n - 1)"
LONG = [
    r"X(z) = \frac{z^{2} + 1}{z - 1} + \left[1 - 2^{n}\right] = -\frac{1}{2}, \qquad |z - 1| > 1 + a + b + c",
    rf"x(n) = \left[{TERM} - {TERM} + {TERM}\right] u(n)",
    r"\{1;\ 2;\ 3;\ 4;\ 5;\ 6;\ 7;\ 8;\ 9;\ 10;\ 11;\ 12;\ 13;\ 14;\ 15;\ 16;\ 17;\ 18\}",
    rf"\frac{{{TERM} + {TERM} + {TERM}}}{{2}}",
]


def pieces(markup):
    return [unescape(re.sub("<[^>]+>", "", each)) for each in re.findall("<math.*?</math>", markup)]


@pytest.mark.parametrize("display", [False, True])
@pytest.mark.parametrize("latex", LONG)
def test_cutting_loses_and_moves_nothing(latex, display, monkeypatch):
    cut = mathml(latex, display)
    monkeypatch.setattr(wrapping, "LINE", 1000)
    assert ["".join(pieces(cut))] == pieces(html._converted.__wrapped__(latex, display))
    assert len(pieces(cut)) > 1 or "zc-long" in cut
    assert [unescape(each) for each in re.findall('alttext="(.*?)"', cut)] == [latex]


def test_a_formula_is_cut_between_clauses_then_before_relations_and_terms():
    assert pieces(mathml(LONG[0], True)) == ["X(z)", "=z2+1z−1+[1−2n]", "=−12,", "|z−1|>1+a+b+c"]
    assert [each[0] for each in pieces(mathml(LONG[1], True))] == ["x", "=", "−", "+"]


def test_long_cases_have_a_form_for_a_phone():
    markup = mathml(rf"x = \begin{{cases}} {TERM} + {TERM} & n > 0 \\ 0 & n \le 0 \end{{cases}}", True)
    wide, narrow = markup.split('class="zc-rows zc-cases"')
    assert "<mtable" in wide
    assert "<mtable" not in narrow
    assert "{" + "".join(pieces(narrow)) == pieces(wide)[-1]


def test_formulas_that_differ_in_their_digits_alone_keep_each_its_own():
    rng = random.Random(5)
    shapes = [r"\frac{#\, z}{z^{2} - #\, z + #}", r"# \cdot (#)^{n} \cos(#\, n - #) + # + # + # + #", "#^{#}, 0,1"]
    shapes += [r"x_1^2 \sqrt[3]{#} \tfrac12", r"\mathbf{#}", r"\text{a 12} \hspace{2em} #", r"\operatorname{log2} # ٣"]
    for shape in shapes * 20:
        latex = re.sub("#", lambda _: f"{rng.choice([0, 1, 25])}{{,}}{rng.choice(['0', '1', '5', '01', '125'])}", shape)
        assert html._by_pattern(latex, True) == html._converted(latex, True) != ""
