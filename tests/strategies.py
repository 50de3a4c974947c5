"""Hypothesis strategies for formulas, as text."""

from hypothesis import strategies as st

FRACTIONS = st.sampled_from(["1/2", "-1/2", "1/3", "2", "-3", "3/2", "1", "-1", "0,9", "5/4"])
BASES = FRACTIONS | st.sampled_from(["√2", "j/2", "1+j", "e^-1", "1-√3"])
FACTORS = st.one_of(
    BASES.map("(z - ({}))".format),
    st.builds("(z^2 + ({}) z + ({}))".format, FRACTIONS, FRACTIONS),
    st.sampled_from(["z", "(z^2 - 2cos(2) z + 1)", "(z^3 - z - 3)", "(z^4 + 1/16)", "(z^5 - 3)"]),
)
FORMULAS = st.builds(
    lambda top, bottom: f"({' + '.join(f'({c}) z^{k}' for k, c in enumerate(top))})/({' '.join(bottom)})",
    st.lists(FRACTIONS, min_size=1, max_size=5),
    st.lists(FACTORS, min_size=1, max_size=3),
)


def terms(bases, gates):
    shapes = st.sampled_from(["1", "n", "n^2", "cos(πn/3)", "sin(2n + 1)", "binom(n, 2)"])
    gated = st.builds(str.format, st.sampled_from(gates), st.integers(-3, 3))
    return st.builds("({}) {} ({})^n {}".format, BASES, shapes, st.sampled_from(bases), gated)


# Every sum of these converges on the unit circle.
STABLE = st.lists(
    terms(["1/2", "-1/3", "2/3", "j/2"], ["u(n - ({}))", "δ(n - ({}))"]) | terms(["2", "-3", "3/2"], ["u(({}) - n)"]),
    min_size=1,
    max_size=3,
).map(" + ".join)
