"""Problems from exam sheets and textbooks, against independently computed values."""

import pytest

import zcourse as zc
from tests.oracles import cases, close

WORKED = cases("worked")


def each(kind):
    return pytest.mark.parametrize("case", WORKED[kind], ids=lambda case: case["id"])


@each("inverse")
def test_inverse(case):
    x = zc.inverse(case["X"], roc=case["roc"])
    expected = [complex(*value) for value in case["samples"].values()]
    assert close([x[int(n)] for n in case["samples"]], expected)
    assert close([x.expr.subs(zc.n, int(n)) for n in case["samples"]], expected)
    assert x == zc.inverse(case["X"], roc=case["r"])


@each("forward")
def test_forward(case):
    if case["X"] is None:
        with pytest.raises(zc.NoTransformError, match=r"\|z\| > .* e \|z\| < "):
            zc.ztransform(case["x"])
        return
    X = zc.ztransform(case["x"])
    assert close(X.roc.inner, case["inner"])
    assert float(X.roc.outer) == pytest.approx(case["outer"] or float("inf"))
    assert close(
        [X.expr.subs(zc.z, complex(*p["z"])) for p in case["points"]], [complex(*p["sum"]) for p in case["points"]]
    )
    assert zc.rational(case["X"], X.roc) == X


@each("recurrence")
def test_recurrence(case):
    y = zc.solve(case["equation"], x=case["input"], initial={int(n): value for n, value in case["initial"].items()})
    assert close([y[int(n)] for n in case["samples"]], list(case["samples"].values()))
    assert y.free + y.forced == y
