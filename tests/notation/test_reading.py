"""Formulas as people type them."""

import contextlib

import numpy as np
import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

import zcourse as zc
from tests.oracles import cases
from tests.strategies import FORMULAS, STABLE
from zcourse.notation.reading.echo import echo
from zcourse.notation.reading.reader import read
from zcourse.notation.writing.html import mathml, to_html

TYPED = cases("typed")


def value(kind, text):
    return zc.sequence(text) if kind == "sequence" else zc.rational(text, roc="causale")


@pytest.mark.parametrize(("group", "case"), [(group, case) for group in ("same", "different") for case in TYPED[group]])
def test_typed_forms(group, case):
    assert (value(case["kind"], case["typed"]) == value(case["kind"], case["plain"])) == (group == "same")


@pytest.mark.parametrize("case", TYPED["refused"], ids=lambda case: case["why"])
def test_refused_forms(case):
    with pytest.raises(zc.ZCourseError):
        value(case["kind"], case["typed"])


@pytest.mark.parametrize(
    ("text", "samples"),  # from n = -1 to n = 2
    [
        ("{1, 2, 3}", [0, 1, 2, 3]),
        ("[1,-2,1]", [0, 1, -2, 1]),
        ("{1; [2,5]; 3}", [1, 2.5, 3, 0]),
        ("{1, ↑2, 3}", [1, 2, 3, 0]),
        (r"\{1, \underset{\uparrow}{2}, 3\}", [1, 2, 3, 0]),
        ("C(n+2,2)u(n)", [0, 1, 3, 6]),
        (r"\binom{n}{2}", [1, 0, 0, 1]),
        ("cos^2(πn/2)", [0, 1, 0, 1]),
        (r"\cos\frac{\pi n}{2}", [0, 1, 0, -1]),
        ("cos πn u(n)", [0, 1, -1, 1]),
        ("u(1-|n|)", [1, 1, 1, 0]),
        ("u(2n-3)", [0, 0, 0, 1]),
        ("|n-1|", [2, 1, 0, 1]),
        ("2^nu(n)", [0, 1, 2, 4]),
        ("½ⁿ u(n)", [0, 1, 0.5, 0.25]),
        ("1/2 n u(n)", [0, 0, 0.5, 1]),
        ("y_n = 3 u_n", [0, 3, 3, 3]),
        ("0^n u(n)", [0, 1, 0, 0]),
        (np.array([0.1, 0.2]), [0, 0.1, 0.2, 0]),
        (sp.Heaviside(zc.n) * 2**zc.n, [0, 1, 2, 4]),
        (sp.Piecewise((zc.n, zc.n > 1), (5, True)), [5, 5, 5, 2]),
    ],
)
def test_sequences(text, samples):
    assert zc.sequence(text).values(range(-1, 3)).tolist() == samples


@pytest.mark.parametrize(
    "roc", ["1<|z|<3", "3>|z|>1", "|z|>1 e |z|<3", "1,5 < abs(z) < 2,5", "ROC: $1 \\lt |z| \\lt 3$", 2, "2,5"]
)
def test_regions(roc):
    assert str(zc.rational("z/((z-1)(z-3))", roc).roc) == "1 < |z| < 3"


def test_an_edge_counts_as_its_pole_from_three_digits():
    assert zc.rational("z/(z-1/3)", "|z|>0,333").roc.inner == sp.Rational(1, 3)
    with pytest.raises(zc.ZCourseError, match="polo z = 1/3"):
        zc.rational("z/(z-1/3)", "|z|>0,33")


def test_decimals_are_exact():
    assert (
        zc.rational(zc.z / (zc.z - 0.9), "causale").poles == zc.from_ba([1], [1, -0.9]).poles == {sp.Rational(9, 10): 1}
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("2^2n u(n)", r"2\^\(2n\) oppure \(2\^2\)·n"),
        ("1/2^n 3^n", "due modi"),
        ("u(n-N)", "due indici"),
        ("δ(n-k)", "due indici"),
        ("sinc(n)", "sinc"),
        ("{1,2}", "decimale"),
        ("2 + * n", r"Mi aspettavo un numero.*carattere 5\)\n    2 \+ \* n\n        \^"),
        ("__import__('os')", "Non conosco"),
        ("n" + " " * 2000, "2000 caratteri"),
        ("(" * 51 + "n" + ")" * 51, "50"),
        ("2^" * 600 + "n", "50"),
        ("u(n-501)", "500"),
        ("(n+1)^500 (n+2)", "500"),
        ("1" * 1001, "1000 cifre"),
        ("e^e^e^e^e", "1000 cifre"),
        ("(cos(n)+sin(2n)+2^n)^50", "troppi calcoli"),
    ],
    ids=lambda text: text[:20],
)
def test_refusals(text, message):
    with pytest.raises(zc.ZCourseError, match=message):
        zc.sequence(text)


def test_what_lies_at_the_limits_is_read():
    assert zc.sequence("(" * 49 + "u(n-500)" + ")" * 49)[499:501] == [0, 1]
    assert zc.sequence("1" * 1000)[0] == int("1" * 1000)
    assert zc.inverse("1/(z-1)^500", "causale")[501] == 500


PIECES = [*"nz102jπeauδ√y_()()[]{}|+-*/^^,;=°²↑<>∞", "0,5", "1e9", "cos", "ln", "tan", "binom", "max", r"\frac"]
SOUP = st.lists(st.sampled_from([*PIECES, " "]), max_size=14).map("".join)
TREES = st.recursive(
    st.sampled_from(["n", "z", "0", "1", "-2", "1/3", "j", "π", "e", "a", "√2", "y(n-1)", "999", "{1;2}"]),
    lambda inner: (
        st.builds("({}){}({})".format, inner, st.sampled_from("+-*/^"), inner)
        | st.builds(
            "{}({})".format, st.sampled_from(["u", "δ", "cos", "ln", "√", "abs", "arctan", "arccos", "exp"]), inner
        )
    ),
    max_leaves=6,
)


@pytest.mark.filterwarnings("ignore::zcourse.errors.AmbiguityWarning")
@settings(max_examples=600)
@given(st.text(max_size=30) | SOUP | TREES)
def test_any_text_gives_a_value_or_a_refusal(text):
    readers = [
        zc.sequence,
        zc.ztransform,
        lambda t: zc.inverse(t, "causale"),
        lambda t: zc.rational("z/(z-1)", t),
        lambda t: zc.solve(f"y(n) = {t}"),
    ]
    for reader in readers:
        with contextlib.suppress(zc.ZCourseError):
            result = reader(text)
            assert str(result)
            assert zc.latex(result)


@given(STABLE)
def test_a_printed_sequence_reads_back(text):
    x = zc.sequence(text)
    for form in (str(x), x._repr_latex_(), x.expr, read(text, echo), read(text, lambda tree: echo(tree, tidy=True))):
        assert zc.sequence(form) == x


@pytest.mark.slow
@given(FORMULAS)
def test_a_printed_transform_reads_back(formula):
    for roc in zc.possible_rocs(formula):
        X = zc.rational(formula, roc)
        for form in (str(X), X._repr_latex_(), zc.latex(X, "z^-1")):
            assert zc.rational(form) == X or (form == X._repr_latex_() and "," in formula and r"\approx" in form)
        x = zc.inverse(X)
        for form in (str(x), zc.latex(x)):
            assert "approssimati" in form or zc.sequence(form) == x
    assert zc.rational(X.expr, roc) == zc.rational(read(formula, echo), roc) == X


def test_text_stays_text_in_html():
    assert "<script" not in to_html(r"<script>alert(1)</script> $\text{<script>}$ ![x](y.png)")
    assert "href=" not in mathml(r"\href{javascript:alert(1)}{x}").replace("alttext", "").split(">", 1)[1]
