"""The helpers notice a wrong or a missing formula, and say where it is."""

import numpy as np
import pytest

from tests.lessons import printed
from tests.lessons.printed import Lesson
from tests.lessons.transforms import check_example

TEXT = r"""
## Una sezione

**Esempio 1.** Sia $x(n) = 0{,}5^n\,u(n)$, con $x(3) \approx 0{,}13$. Allora
$$
X(z) = \frac{1}{1 - \tfrac12 z^{-1}} = \frac{z}{z - 0{,}5}, \qquad \lvert z\rvert > 0{,}5 .
$$
e $x(0) = \lim_{z\to\infty} X(z)$.
"""


def check(text, monkeypatch):
    monkeypatch.setattr(printed, "source", lambda number, kind: text)
    example = Lesson(4).example(1)
    example.check("x(n)", [0, 1, 0.5], n=np.arange(-1, 2))
    example.check("x(3)", 0.125)
    check_example(example)
    example.quote(r"x(0)=\lim_{z\to\infty}X(z)")


def test_words_and_looks_do_not_count(monkeypatch):
    check(TEXT.replace("Allora", "Ne segue:\n\n").replace(r"\tfrac12", r"\dfrac{1}{2}\;"), monkeypatch)


@pytest.mark.parametrize(
    ("right", "wrong", "message"),
    [
        (r"5^n\,u(n)", r"5^n\,u(n-1)", r"example 1: expected .*\n  in \$x\(n\)=0.5\^nu\(n-1\)"),
        ("z - 0{,}5", "z + 0{,}5", r"example 1: expected .*\n  in \$X\(z\)="),
        ("0{,}13", "0{,}14", "example 1: expected 0.125"),
        ("> 0{,}5", "> 0{,}6", r"example 1: the ROC of .* is about 0.5 < \|z\|"),
        ("x(n) =", "y(n) =", r"example 1: no formula \$x\(n\) = …"),
        (r"z\to\infty", r"z\to0", "example 1: .* is no longer printed"),
        ("Esempio 1", "Esempio 2", "there is no example 1"),
    ],
)
def test_an_error_is_reported_with_its_place(right, wrong, message, monkeypatch):
    with pytest.raises(pytest.fail.Exception, match=f"^Lesson 4.*{message}"):
        check(TEXT.replace(right, wrong), monkeypatch)
