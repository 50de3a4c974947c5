"""Functions of ω as a textbook prints them."""

from __future__ import annotations

from collections.abc import Iterable

from zcourse.engine.scalars.number import Number
from zcourse.engine.scalars.poly import Poly
from zcourse.notation.writing.style import Style


def angle(style: Style, k: Number) -> str:
    """Write k·ω; "" if k is zero."""
    omega = style.pick("ω", r"\omega")
    if not k.is_rational or not k:
        return style.product(k, [omega]) if k else ""
    top = {1: "", -1: "-"}.get(k.numerator, str(k.rational.p)) + omega
    return style.fraction(top, str(k.rational.q)) if style.latex or k.rational.q == 1 else f"{top}/{k.rational.q}"


def phasor(style: Style, delay: Number) -> str:
    """Write e^(-jω·delay); "" for no delay."""
    if not delay:
        return ""
    unit, size = "-j" if delay.sign > 0 else "j", angle(style, delay * delay.sign)
    space = style.pick(" ", " " if size.startswith("\\") else "")
    return style.exp(unit + space + size)


def phasor_sum(style: Style, poly: Poly, delay: int = 0) -> str:
    """Write Σ c_k·e^(-jω(k + delay)), over the coefficients of `poly`."""
    return style.sum(style.product(c, [phasor(style, Number(k))]) for k, c in enumerate(poly.coefficients, delay) if c)


def wave_sum(style: Style, terms: Iterable[tuple[Number, str, int | Number]]) -> str:
    """Write Σ c·cos kω or c·sin kω, over the triples (c, "cos" or "sin", k)."""

    def wave(name: str, k: Number) -> str:
        if style.latex and k == 1:
            return rf"\{name}\omega"
        return style.call(name, angle(style, k)) if k else ""

    return style.sum(style.product(c, [wave(name, Number(k) if isinstance(k, int) else k)]) for c, name, k in terms)
