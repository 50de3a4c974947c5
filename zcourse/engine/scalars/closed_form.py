"""The SymPy form of a number, with phases folded back into sines and cosines."""

from __future__ import annotations

from flint import acb, arb, fmpq, fmpq_mpoly

from zcourse.engine.scalars.field import Field, Quotient
from zcourse.engine.scalars.symbolic import sp

DIGITS = 50


def closed_form(raw: fmpq | Quotient | acb) -> sp.Expr:
    """The expression that a textbook would print for a `Number`'s content."""
    if isinstance(raw, fmpq):
        return sp.Rational(int(raw.p), int(raw.q))
    if isinstance(raw, acb):
        return _decimal(raw.real) + sp.I * _decimal(raw.imag)
    field = raw.field
    if not field.independent and field.ball(raw.num).contains(0):
        return sp.S.Zero
    if any(generator.kind == "phase" for generator in raw.used):
        return _trigonometric(field, raw.num, raw.den)
    if len(raw.den) == 1 and not any(generator.symbolic for generator in raw.used):
        below = _polynomial(field, raw.den)
        return sp.Add(*(term / below for term in sp.Add.make_args(_polynomial(field, raw.num))))
    return sp.Mul(*_factored(field, raw.num), *(1 / factor for factor in _factored(field, raw.den)))


def _decimal(part: arb) -> sp.Expr:
    return sp.S.Zero if part.contains(0) else sp.Float(part.mid().str(DIGITS + 5, radius=False), DIGITS)


def _terms(field: Field, poly: fmpq_mpoly) -> list[tuple[sp.Expr, sp.Expr]]:
    """Each term c·e^(jθ) as (c, θ)."""
    terms = []
    for powers, coefficient in poly.terms():
        size, angle = closed_form(coefficient), sp.S.Zero
        for generator, power in zip(field.generators, map(int, powers), strict=True):
            if generator.kind == "phase":
                angle += power * generator.expr
            elif power:
                size *= sp.exp(power * generator.expr) if generator.kind == "exp" else generator.expr**power
        terms.append((size, angle))
    return terms


def _polynomial(field: Field, poly: fmpq_mpoly) -> sp.Expr:
    return sp.Add(*(size for size, _ in _terms(field, poly)))


def _factored(field: Field, poly: fmpq_mpoly) -> list[sp.Expr]:
    """The factors of `poly`, each with a positive first term."""
    content, factors = poly.factor()
    product = [closed_form(content)]
    for factor, power in factors:
        expr = _polynomial(field, factor)
        sign = -1 if expr.free_symbols and expr.as_ordered_terms()[0].could_extract_minus_sign() else 1
        product += [(sign * expr) ** int(power), sp.Integer(sign) ** int(power)]
    return product


def centre(field: Field, poly: fmpq_mpoly) -> list[fmpq]:
    """For each phase, the power about which the terms of `poly` balance."""
    columns = zip(field.generators, zip(*poly.monoms(), strict=True), strict=True)
    return [fmpq(min(powers) + max(powers), 2) if g.kind == "phase" else fmpq(0) for g, powers in columns]


def _parts(terms: list[tuple[sp.Expr, sp.Expr]], turn: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Real and imaginary part of e^(-j·turn) Σ c·e^(jθ)."""
    real, imag = [], []
    for size, angle in terms:
        cosine, sine = _cos_sin(angle - turn)
        if size.has(sp.I):
            size, cosine, sine = size / sp.I, -sine, cosine
        real.append(size * cosine)
        imag.append(size * sine)
    return sp.Add(*real), sp.Add(*imag)


def _cos_sin(angle: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    """Cosine and sine; cos(π/5) stays so, where SymPy would spell it in nested radicals."""
    turns = angle / sp.pi
    if not turns.is_Rational or 12 % turns.q == 0:
        return sp.cos(angle), sp.sin(angle)
    turns %= 2
    acute = min(turns % 1, 1 - turns % 1) * sp.pi
    cosine, sine = sp.cos(acute, evaluate=False), sp.sin(acute, evaluate=False)
    return (-cosine if 1 < 2 * turns < 3 else cosine), (-sine if turns > 1 else sine)


def _trigonometric(field: Field, num: fmpq_mpoly, den: fmpq_mpoly) -> sp.Expr:
    """num/den as a + jb, with sines and cosines in place of its phases; or as r·e^(jθ), if it is one such term."""
    above, below = _terms(field, num), _terms(field, den)
    is_real = (field.ball(num) / field.ball(den)).imag.contains(0)
    if len(above) == len(below) == 1 and not is_real:
        return above[0][0] / below[0][0] * sp.exp(sp.I * (above[0][1] - below[0][1]))
    middle = zip(field.generators, centre(field, den), strict=True)
    turn = sp.Add(*(closed_form(power) * generator.expr for generator, power in middle if power))
    real, imag = _parts(below, turn)
    if real != 0 and imag != 0:
        mirror = Quotient(field, den, field.one).conjugate()
        assert isinstance(mirror, Quotient)
        above = _terms(field, field.reduced(num * mirror.num))
        below = _terms(field, field.reduced(den * mirror.num))
        turn = _terms(field, mirror.den)[0][1]
        real, imag = _parts(below, turn)[0], sp.S.Zero
    top_real, top_imag = _parts(above, turn)
    if real == 0:
        top_real, top_imag, real = top_imag, -top_real, imag
    return sp.factor_terms(top_real / real) + (0 if is_real else sp.I * sp.factor_terms(top_imag / real))
