"""Convolutions, repetitions, energy and the limit theorems."""

from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.modes import Modes
from zcourse.engine.algebra.periodic import checked_period
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import ONE, ZERO, Number
from zcourse.engine.scalars.radicals import compare, modulus
from zcourse.errors import NoTransformError, ZCourseError


def convolution(x: Sequence, y: Sequence) -> Sequence:
    """Σ x(k)·y(n - k). It can exist where a transform does not, as for a sinusoid into a stable filter."""
    try:
        return invert(forward(x) * forward(y))
    except NoTransformError:
        pass
    try:
        return sum((invert(a * b) for a in _halves(x) for b in _halves(y)), Sequence({}))
    except NoTransformError:
        raise NoTransformError(
            "La convoluzione non esiste: la coda destra di una sequenza e la coda sinistra dell'altra "
            "danno una somma che diverge (le loro ROC non si intersecano)."
        ) from None


def _halves(x: Sequence) -> list[Transform]:
    """The transforms of the samples at n ≥ 0 and of those at n < 0. Both exist, even if that of `x` does not."""
    return [forward(x.causal_part()), forward(x - x.causal_part())]


def circular_convolution(x: Sequence, y: Sequence, length: int) -> Sequence:
    """The linear convolution folded onto n = 0 … length - 1: samples `length` apart are added."""
    if length < 1:
        raise ZCourseError("La lunghezza della convoluzione circolare deve essere almeno 1.")
    if not (x.is_finite and y.is_finite):
        raise ZCourseError("La convoluzione circolare è definita solo per sequenze di durata finita.")
    folded: dict[int, Number] = {}
    for index, value in convolution(x, y).middle.items():
        folded[index % length] = folded.get(index % length, ZERO) + value
    return Sequence(folded)


def correlation(x: Sequence, y: Sequence) -> Sequence:
    """Σ x(k)·y*(k - n)."""
    return convolution(x, y.conjugate().reversed_in_time())


def upsampled(x: Sequence, k: int) -> Sequence:
    """x(n/k), and zero where k does not divide n."""
    return sum((invert(half.upsampled(k)) for half in _halves(x)), Sequence({}))


def repetition(block: Sequence, period: int) -> Sequence:
    """Σ block(n - m·period), over m ≥ 0."""
    if not block.is_finite:
        raise ZCourseError("Il blocco da ripetere deve avere durata finita.")
    return convolution(block, upsampled(Sequence.step(), checked_period(period)))


def circle_side(root: Number) -> int:
    """-1 if `root` lies inside the unit circle, 0 on it, 1 outside. Refused if that depends on the parameters."""
    side = compare(modulus(root), ONE)
    if side is None:
        raise ZCourseError(f"Il risultato dipende dai parametri: bisogna sapere se |{root}| è minore di 1.")
    return side


def decays(base: Number) -> bool:
    """Whether the powers of `base` tend to zero."""
    return circle_side(base) < 0


def energy(x: Sequence) -> Number | None:
    """Σ|x(n)|², or None if it is infinite."""
    if not all(map(decays, [*x.right.terms, *x.left.mirrored().terms])):
        return None
    squared = x * x.conjugate()
    tails = _tail_sum(squared.right, squared.start) + _tail_sum(squared.left.mirrored(), 1 - squared.stop)
    return sum(squared.middle.values(), tails)


def _tail_sum(modes: Modes, start: int) -> Number:
    tails = (Sequence({}, right=Modes([term]), start=start) for term in modes.terms.items())
    return sum((forward(tail).ratio(ONE) for tail in tails), ZERO)


def initial_value(transform: Transform) -> Number:
    """x(0) = lim X(z) for z → ∞, for a causal sequence."""
    if not transform.is_causal:
        raise ZCourseError(
            f"Il teorema del valore iniziale vale per le sequenze causali, ma la ROC ({transform.roc}) "
            "non contiene l'infinito."
        )
    return transform.ratio.num[transform.ratio.den.degree]


def final_value(x: Sequence) -> Number:
    """lim x(n) for n → ∞, which is lim (z - 1)·X(z) for z → 1 when it exists."""
    for base, poly in x.right.terms.items():
        if base == 1 and poly.degree:
            reason = "il polo in z = 1 è multiplo, quindi la sequenza diverge"
        elif base == 1 or decays(base):
            continue
        elif modulus(base) == 1:
            reason = f"il polo in z = {base} sta sulla circonferenza unitaria, quindi la sequenza oscilla"
        else:
            reason = f"il polo in z = {base} è fuori dal cerchio unitario, quindi la sequenza diverge"
        raise ZCourseError(f"Il valore finale non esiste: {reason}.")
    return x.right.terms[ONE][0] if ONE in x.right.terms else ZERO
