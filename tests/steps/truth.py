"""Whether a worked solution says only true things, in numbers."""

import cmath
import math
import re

from tests.steps.arithmetic import BASICS, Unknown, function
from zcourse.notation.writing.html import to_html
from zcourse.steps.pen import PAIR, alike

RADII = (1.0, 7.3, 0.083, 2.6, 0.42, 1.45, 0.7, 0.17, 41.0, 0.011)
_DEFINITION = re.compile(r"(\\?[a-zA-Z]+)(?:_\{?([^{}()]+)\}?)?(\^\+)?(?:\(([nz])\))?")
_EQUALS = re.compile(r"(?<!_\{z)(?<!_\{z\^\{-1\}) (?:=|\\approx) ")
_OWN = re.compile(r"\\lim|\\text|\\omega\)|\\tau_g|\\theta|<|>|;\\quad")


def _close(first, second, tolerance):
    return cmath.isclose(first, second, rel_tol=tolerance, abs_tol=tolerance)


def _name(latex):
    found = _DEFINITION.fullmatch(latex.strip())
    return found and (found[1] + (f"_{found[2]}" if found[2] else "") + (found[3] or ""), found[4])


def _indices(suffix):
    low, high = re.search(r"(-?\d+) \\le n|n \\ge (-?\d+)", suffix), re.search(r"n \\le (-?\d+)", suffix)
    first = int(low[1] or low[2]) if low else min(-4, int(high[1]) - 4 if high else 0)
    return range(first, int(high[1]) + 1 if high else max(6, first + 4))


def _points(suffix):
    """Where a series is to be summed: well inside the ROC that follows the formula, if one does."""
    low, high = re.search(r"^(.*) < \|z\||\|z\| > (.*)", suffix), re.search(r"\|z\| < (.*)", suffix)
    try:
        inner, outer = (abs(function(edge[edge.lastindex], {})()) if edge else None for edge in (low, high))
    except (Unknown, AssertionError):
        inner = outer = None
    inner, outer = inner or None, None if outer == math.inf else outer
    radius = math.sqrt(inner * outer) if inner and outer else 2.3 * inner if inner else outer / 2.3 if outer else None
    return [(each * cmath.exp(0.9j), bool(radius)) for each in ([radius] if radius else RADII)]


def equalities(step):
    """Each chain of a step, with its tolerance: the displayed ones, and those in its sentence."""
    chains = [[step.left, *step.chain]] if step.chain else []
    rows = [] if step.chain or PAIR in step.left else step.left.split(r",\quad ")
    rows += step.suffix.split(r",\quad ") if "=" in step.suffix or r"\approx" in step.suffix else []
    chains += [links for row in rows if len(links := _EQUALS.split(row)) > 1]
    # Within a sentence, letters may be those of a general rule: only the arithmetic is checked.
    for formula in re.findall(r"\$([^$]+)\$", step.text):
        links = [
            link
            for link in _EQUALS.split(formula)
            if not re.search(r"(?<![\\a-zA-Z])[a-ik-zA-Z]|\\(?!frac|cdot|left|right|sqrt|,)[a-z]", link)
        ]
        chains += [links] * (len(links) > 1)
    # A word as a subscript becomes its first letter.
    chains = [[re.sub(r"_\{\\(?:mathrm\{(a)p\}|(m)in)\}", r"_\1\2", link) for link in chain] for chain in chains]
    return [(chain, 4e-2 if r"\approx" in step.markdown else 1e-6) for chain in chains]


def _values(links, names, suffix):
    """The values of the links at each place where they all have one."""
    functions, text = [function(link, names) for link in links], " ".join(links)
    in_time = re.search(
        r"(?<![\\a-zA-Z])n(?![a-zA-Z])|\\underset",
        re.sub(r"\\mathcal\{Z\}.*?\\right\\\}|\\sum_\{n.*", "", links[0] + " " + links[-1]),
    )
    if in_time:
        return [[each(0.83 + 0.4j, n) for each in functions] for n in _indices(suffix)]
    for point, is_due in _points(suffix if r"\sum" in text or r"\mathcal" in text else ""):
        values = [each(point) for each in functions]
        if is_due or all(map(cmath.isfinite, values)):
            return [values]
    raise AssertionError(f"no point at which {links} converges")


def _holds(links, tolerance, names, suffix):
    links = [link for link in links if not _OWN.search(link)]
    if len(links) > 1:
        for first, *others in _values(links, names, suffix):
            assert all(_close(first, other, tolerance) for other in others), (links, first, others)


def _pair_holds(step, names):
    written, time = step.left.split(PAIR)
    image, transform = function(written, names), function(rf"\mathcal{{Z}}\{{{time}\}}", names)
    points = [radius * cmath.exp(0.9j) for radius in (41.0, 0.011)]
    assert any(_close(image(z), transform(z), 2e-2 if "{,}" in step.left else 1e-6) for z in points), step


def check(steps, given):
    """Assert every equality. `given` holds the problem's own functions and letters; other names are defined by the
    first equality that has them alone on its left, and an equation in Y(z) and X(z) is checked on the given ones.
    Returns how many chains were checked, and the names."""
    html = to_html(steps.markdown)
    assert "zc-raw" not in html and "\ue000" not in html
    names, waiting = BASICS | given, []
    for before, step in zip([None, *steps], steps, strict=False):
        assert before is None or not step.formula or not alike(before.formula, step.formula), step
        assert before is None or before.text != step.text or before.formula != step.formula, step
        if PAIR in step.left:
            _pair_holds(step, names)
        waiting += [(links, tolerance, step.suffix) for links, tolerance in equalities(step)]
    for links, _, _ in waiting:
        if (defined := _name(links[0])) and defined[0] not in names and defined[0][0] not in "zn":
            _define(names, *defined, links[-1])
    # A name that stands for a rounded number brings its error with it.
    least = max((tolerance for links, tolerance, _ in waiting if _name(links[0])), default=0)
    for links, own, suffix in waiting:
        tolerance = max(own, least)
        # Each quadratic has its own z₁ and z₂, and each row of a Schur table its own coefficients.
        _holds([link for link in links if not link.startswith(("z_", "d'"))], tolerance, names, suffix)
        if links[0] == "z_{1,2}":
            _holds([links[-1], re.split(r"= |\\approx ", suffix.split(r",\quad")[0])[-1]], tolerance, names, "")
    return len(waiting), names


def _define(names, name, variable, latex):
    made = function(latex, names)
    if variable:
        names[name] = (lambda z: made(z)) if variable == "z" else (lambda n: made(None, n))
    else:
        names[name] = made()
