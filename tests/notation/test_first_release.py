"""Library calls that the second release refused or read otherwise give what the first release gave."""

import zlib

import numpy as np
import pytest
import sympy as sp

import zcourse as zc
from tests.oracles import cases

CALLS = cases("calls1")


def at_fixed_letters(expr):
    """The value of an expression with each letter at a number that depends only on its name."""
    return expr.xreplace(
        {letter: sp.Rational(300 + zlib.crc32(letter.name.encode()) % 600, 1000) for letter in expr.free_symbols}
    )


def numbers(result):
    """What is compared of a result, as a flat list."""
    if isinstance(result, zc.Sequence):
        return numbers(result[-2:5])
    if isinstance(result, zc.Transform):
        return numbers([result.expr, result.roc])
    if isinstance(result, zc.ROC):
        return numbers([result.inner, 0 if result.outer == sp.oo else result.outer])
    if isinstance(result, zc.Equation):
        return numbers(zc.transfer_function(result) if result.inputs else zc.solve(result, initial=[1] * result.order))
    if isinstance(result, list | tuple | np.ndarray):
        return [number for item in result for number in numbers(item)]
    if hasattr(result, "reflections"):
        return numbers([result.is_stable, result.reflections])
    return [complex(at_fixed_letters(result) if isinstance(result, sp.Basic) else result)]


@pytest.mark.filterwarnings("ignore::zcourse.errors.AmbiguityWarning")
@pytest.mark.parametrize("kind", CALLS)
def test_a_call_gives_what_the_first_release_gave(kind):
    for call, stored in CALLS[kind].items():
        assert numbers(eval(call, {"zc": zc})) == pytest.approx(list(map(complex, stored.split())), rel=1e-7), call
