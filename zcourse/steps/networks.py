"""Several equations at once: the system function, and the solution of coupled recurrences."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from zcourse.engine.algebra.factored import Factored
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.network import Combination, Network, Solutions
from zcourse.engine.algebra.roc import ROC, outermost
from zcourse.engine.scalars.number import ZERO
from zcourse.notation.italian import joined
from zcourse.notation.reading.posed import PosedRatio
from zcourse.notation.step import Question, Step
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.ratio_text import row, signal
from zcourse.steps import inversion
from zcourse.steps.choice import Method, solved
from zcourse.steps.difference_equations import from_zero_on, shifted_terms
from zcourse.steps.pen import Pen
from zcourse.steps.problems import GivenTransform
from zcourse.steps.system_function import placing


def _image(w: Pen, name: str) -> str:
    return f"{signal(w, name.upper())}(z)"


def _combined(w: Pen, value: Combination) -> str:
    """Σ factor·S(z)."""

    def term(name: str) -> str:
        factor = w(value[name])
        return {"1": "", "-1": "-"}.get(factor, w.factor(factor) + r"\, ") + _image(w, name) if name else factor

    return w.sum(map(term, value))


def _to_transfer(problem: tuple[Network, Form, ROC, str]) -> Iterator[Step]:
    network, form, roc, said = problem
    w = Pen(replace(form, delays=True))
    sides = [(next(iter(each)), each) for each in network.transformed]
    lines = (
        f"{_combined(w, {own: each[own]})} = {_combined(w, {name: -c for name, c in each.items() if name != own})}"
        for own, each in sides
    )
    yield w.step(
        "Trasformiamo ogni equazione: un ritardo di $k$ campioni è un fattore $z^{-k}$.", r",\quad ".join(lines)
    )
    for at, (name, value) in enumerate(network.elimination):
        text = "Sostituiamo nelle equazioni rimaste, e ricaviamo" if at else "Ricaviamo"
        text += " l'uscita." if name == network.output else f" il segnale interno ${_image(w, name)}$."
        yield w.step(text, _image(w, name), _combined(w, value))
    H = PosedRatio.of(Factored.whole(network.system_function()), replace(form, delays=True), "H")
    text = (
        "La funzione di trasferimento è il rapporto tra uscita e ingresso; per leggere "
        "i poli passiamo a potenze positive."
    )
    quotient = w.frac(_image(w, network.output), _image(w, network.source))
    asks = [Question("Quanto vale $H(z)$?", "ratio", H.ratio)]
    yield w.step(text, "H(z)", quotient, w(H.whole), w(H.whole, False), asks=asks, gives="H")
    yield from placing(H, roc, said)


def _coupled(problem: tuple[Solutions, Form]) -> Iterator[Step]:
    found, form = problem
    w = Pen(replace(form, delays=False, braces=False, factors=()))
    known = [f"${signal(w, name)}({at}) = {w(c)}$" for name, values in found.known.items() for at, c in values.items()]
    data = "il sistema parte da riposo" if found.at_rest else joined(known)
    for at, each in enumerate(found.rows):
        own, *others = (
            shifted_terms(w, {k: c * sign for k, c in side.items()}, found.known[name], _image(w, name))
            for (name, side), sign in zip(each.terms.items(), (1, *[-1] * len(each.terms)), strict=False)
        ) if each.terms else ([],)  # fmt: skip
        right = w.sum(
            [*(term for terms in others for term in terms), w(forward(each.forcing).ratio) * bool(each.forcing)]
        )
        text = f"Trasformiamo ${row(w, each)}$" + f", con le regole dell'anticipo e del ritardo; qui {data}" * (
            not at and bool(data)
        )
        yield w.step(f"{text}.", w.sum(own), right)
    for at, (name, value) in enumerate(found.elimination):
        text = f"{'Sostituiamo nelle equazioni rimaste, e ricaviamo' if at else 'Ricaviamo'} ${_image(w, name)}$."
        yield w.step(text, _image(w, name), _combined(w, value))
    for name, value in reversed(found.elimination):
        image = found.images[name]
        if value.keys() - {""}:
            text = f"Torniamo a ${_image(w, name)}$, e sostituiamo le trasformate ormai note."
            yield w.step(
                text, _image(w, name), w(image), asks=[Question(f"Quanto vale ${_image(w, name)}$?", "ratio", image)]
            )
    taken = ""
    for name in found:
        X = PosedRatio.of(Factored.of(found.images[name]), w.form, signal(w, name.upper()))
        taken += "".join(each.upper()[0] for each in found)
        first, *steps = solved(inversion.METHODS, GivenTransform(X, outermost(X.ratio), inner=True, taken=taken))
        steps.insert(0, replace(first, text=f"Antitrasformiamo ${_image(w, name)}$. {first.text}"))
        taken += "".join(step.left[0] for step in steps if step.left[:1].isupper())
        yield from (*steps[:-1], from_zero_on(form.index, steps[-1], name))
    checked = found.rows[0]
    terms = [(c, found[name].at(1 + k)) for name, side in checked.terms.items() for k, c in side.items() if 1 + k >= 0]
    if len(terms) == sum(map(len, checked.terms.values())) > 0:
        if sum((c * value for c, value in terms), ZERO) != checked.forcing.at(1):
            raise ArithmeticError("the solutions do not satisfy their equation")
        literal = w.sum(w.polynomial_at([(1, c)], w(value)) for c, value in terms)
        text = "Controllo: mettiamo le formule nella prima equazione, con $n = 1$ e le incognite tutte a sinistra."
        yield w.step(text, literal, w(checked.forcing.at(1)))


TRANSFER = [Method("substitution", "sostituzione", 7, _to_transfer)]
COUPLED = [Method("substitution", "sostituzione", 14, _coupled)]
