"""Several equations at once: the system function, and the solution of coupled recurrences."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.network import Combination, Network, Solutions
from zcourse.engine.algebra.roc import ROC, outermost
from zcourse.engine.scalars.number import ZERO
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import network_equation, signal
from zcourse.steps import inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.difference_equations import from_zero_on, shifted_terms
from zcourse.steps.guided_questions import how_much
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform
from zcourse.steps.system_function import find_roc, output_over_input, signal_image, times_image


def _combination(w: Pen, value: Combination) -> str:
    """Write Σ factor·S(z), where the term with no signal's name is its factor alone."""
    return w.sum(times_image(w, w(factor), name) if name else w(factor) for name, factor in value.items())


def _eliminate(w: Pen, elimination: Iterable[tuple[str, Combination]], called: Callable[[str], str]) -> Iterator[Step]:
    """Solve for one signal after another; `called` gives the words for each."""
    for at, (name, value) in enumerate(elimination):
        verb = "Sostituiamo nelle equazioni rimaste, e ricaviamo" if at else "Ricaviamo"
        yield w.step(f"{verb} {called(name)}.", signal_image(w, name), _combination(w, value))


def _to_transfer(problem: tuple[Network, Form, ROC, str]) -> Iterator[Step]:
    """Find H(z) and its ROC from several equations, by eliminating the internal signals."""
    network, form, roc, roc_word = problem
    w, lines = Pen(replace(form, delays=True)), []
    for equation in network.transformed:
        (own, factor), *others = equation.items()
        lines.append(f"{_combination(w, {own: factor})} = {_combination(w, {name: -c for name, c in others})}")
    text = "Trasformiamo ogni equazione: un ritardo di $k$ campioni è un fattore $z^{-k}$."
    yield w.step(text, r",\quad ".join(lines))

    def called(name: str) -> str:
        return "l'uscita" if name == network.output else f"il segnale interno ${signal_image(w, name)}$"

    yield from _eliminate(w, network.elimination, called)
    H = PosedRatio.of(Factored.whole(network.system_function()), w.form, "H")
    yield output_over_input(w, H, network.output, network.source, w(H.whole))
    yield from find_roc(H, roc, roc_word)


def _transform_equations(w: Pen, found: Solutions) -> Iterator[Step]:
    """Transform each equation, with its first signal on the left; the first step states the initial values."""
    known = [f"${signal(w, name)}({at}) = {w(c)}$" for name, values in found.known.items() for at, c in values.items()]
    data = "il sistema parte da riposo" if found.at_rest else joined(known)
    for at, equation in enumerate(found.rows):
        left: list[str] = []
        right = []
        for position, (name, side) in enumerate(equation.terms.items()):
            if position > 0:
                right += shifted_terms(w, {k: -c for k, c in side.items()}, found.known[name], signal_image(w, name))
            else:
                left = shifted_terms(w, side, found.known[name], signal_image(w, name))
        if equation.forcing:
            right.append(w(forward(equation.forcing).ratio))
        text = f"Trasformiamo ${network_equation(w, equation)}$"
        if at == 0 and data:
            text += f", con le regole dell'anticipo e del ritardo; qui {data}"
        yield w.step(f"{text}.", w.sum(left), w.sum(right))


def _invert_unknowns(w: Pen, found: Solutions) -> Iterator[Step]:
    """Invert the transform of each unknown, with new letters for the coefficients of each expansion."""
    used = "".join(name[0].upper() for name in found)
    for name in found:
        X = PosedRatio.of(Factored.of(found.images[name]), w.form, signal(w, name.upper()))
        inverse = solved(inversion.METHODS, GivenTransform(X, outermost(X.ratio), is_nested=True, used_letters=used))
        used += "".join(step.left[0] for step in inverse if step.left[:1].isupper())
        *steps, last = w.introduced(f"Antitrasformiamo ${signal_image(w, name)}$.", inverse)
        yield from (*steps, from_zero_on(w, last, name))


def _check(w: Pen, found: Solutions) -> Iterator[Step]:
    """Put the solutions into the first equation at n = 1, unless that needs a sample before n = 0."""
    equation = found.rows[0]
    terms = [(c, name, 1 + k) for name, side in equation.terms.items() for k, c in side.items()]
    if not terms or any(n < 0 for _, _, n in terms):
        return
    if sum((c * found[name].at(n) for c, name, n in terms), ZERO) != equation.forcing.at(1):
        raise ArithmeticError("the solutions do not satisfy their equation")
    literal = w.sum(w.term_at(c, 1, w(found[name].at(n))) for c, name, n in terms)
    text = "Controllo: mettiamo le formule nella prima equazione, con $n = 1$ e le incognite tutte a sinistra."
    yield w.step(text, literal, w(equation.forcing.at(1)))


def _coupled(problem: tuple[Solutions, Form]) -> Iterator[Step]:
    """Solve coupled recurrences: transform them, eliminate, substitute back, and invert."""
    found, form = problem
    w = Pen(replace(form, delays=False, braces=False, factors=()))
    yield from _transform_equations(w, found)
    yield from _eliminate(w, found.elimination, lambda name: f"${signal_image(w, name)}$")
    for name, value in reversed(found.elimination):
        if value.keys() - {""}:
            label, image = signal_image(w, name), found.images[name]
            text = f"Torniamo a ${label}$, e sostituiamo le trasformate ormai note."
            yield w.step(text, label, w(image), asks=how_much(label, image))
    yield from _invert_unknowns(w, found)
    yield from _check(w, found)


TRANSFER = [Method("substitution", "sostituzione", 7, _to_transfer)]
COUPLED = [Method("substitution", "sostituzione", 14, _coupled)]
