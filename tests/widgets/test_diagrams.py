"""Several equations are drawn as they connect their signals."""

import pytest

from zcourse import ZCourseError, figures


@pytest.mark.parametrize(
    ("equations", "drawn"),
    [
        (
            "w(n) = x(n) + x(n-1); y(n) = w(n) + y(n-1)/2",
            "I blocchi H₁(z), H₂(z) in cascata; H₁(z): rami in avanti 1; 1;",
        ),
        ("v(n) = x(n) + v(n-1)/2; y(n) = v(n) + 2x(n)", "I blocchi H₁(z), H₂(z) in parallelo"),
        ("e(n) = x(n) - y(n-1)/2; y(n) = e(n) + e(n-1)", "Anello a retroazione negativa"),
        ("e(n) = x(n) + y(n-1)/2; y(n) = e(n) + e(n-1)", "Anello a retroazione positiva"),
        ("w(n) = x(n) + w(n-1)/2; y(n) = w(n) + w(n-1)", "Schema a blocchi in forma diretta II"),  # It is one already.
        ("v(n) = x(n+1); y(n) = v(n-2)", "Schema a blocchi in forma diretta II"),  # Its first block is not causal.
    ],
)
def test_equations_are_drawn_as_they_connect(equations, drawn):
    assert figures.block_diagram(equations).alt.startswith(drawn)


def test_a_delay_is_no_loop():
    with pytest.raises(ZCourseError, match="non si scrive come un anello"):
        figures.block_diagram("z^-1", "feedback")
