"""A difference equation solved with the unilateral transform, step by step."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

from zcourse.algebra.forward import forward
from zcourse.algebra.recurrence import Solution, extended
from zcourse.numbers.number import ONE, Number
from zcourse.steps.inversion import inversion_steps
from zcourse.steps.model import Step, joined, samples, tex
from zcourse.writing.ratios import powers, signal_sum
from zcourse.writing.sequences import index
from zcourse.writing.style import LATEX

_CHECKED = 4


def _values(name: str, values: Mapping[int, Number]) -> str:
    return joined([f"${name}({at}) = {tex(value)}$" for at, value in sorted(values.items())])


def recurrence_steps(y: Solution, delays: bool) -> Iterator[Step]:
    """From the equation and its initial values to y(n)."""
    problem, name = y.problem, y.equation.unknown
    equation, image = problem.equation, f"{name.upper()}(z)"
    if y.at_rest:
        given = " Non sono date condizioni iniziali, quindi il sistema parte da riposo."
    else:
        given = f" Sappiamo che {_values(name, y.initial)}." if y.initial else ""
    if any(at not in y.initial and (value or not y.at_rest) for at, value in problem.known.items()):
        given += f" Dall'equazione stessa ricaviamo i valori che servono: {_values(name, problem.known)}."
    left = LATEX.sum(signal_sum(LATEX, name, equation.outputs))
    yield Step(
        rf"Scriviamo l'equazione per $n \ge 0$, con il termine noto a destra.{given}", left, (tex(problem.drive),)
    )
    for shift in sorted(filter(None, equation.outputs), key=abs):
        carried = sorted(problem.carried(shift).items(), reverse=True)
        chain = LATEX.sum(
            [f"{LATEX.power('z', shift)} {image}", powers(LATEX, carried) if any(c for _, c in carried) else ""]
        )
        text = (
            "L'anticipo fa uscire i primi campioni, che vanno sottratti."
            if shift > 0
            else "Il ritardo fa entrare i campioni che precedono l'origine."
        )
        yield Step(text, rf"\mathcal{{Z}}\{{{name}({index(shift)})\}}", (chain,))
    drive = forward(problem.drive).ratio
    if drive:
        yield Step(
            "Trasformiamo il termine noto.",
            rf"\mathcal{{Z}}\left\{{{tex(problem.drive)}\right\}}",
            (tex(drive, delays),),
        )
    characteristic = powers(LATEX, sorted(equation.outputs.items(), reverse=True))
    parts = [tex(part, delays) for part in (problem.memory, drive) if part]
    text = (
        f"Raccogliamo ${image}$ e portiamo a destra i termini delle condizioni iniziali."
        if problem.memory
        else f"Raccogliamo ${image}$."
    )
    yield Step(
        text,
        LATEX.product(ONE, [LATEX.factor(characteristic) if characteristic != "1" else "", image]),
        (LATEX.sum(parts),),
    )
    yield Step(
        f"Ricaviamo ${image}$. La trasformata è unilatera, quindi la ROC è esterna a tutti i poli.",
        image,
        (LATEX.fraction(LATEX.sum(parts), characteristic), tex(problem.transform.ratio, delays)),
    )
    yield from inversion_steps(problem.transform, delays, name, check=False)
    if y.free and y.forced:
        yield Step(
            "La **risposta libera** è la parte dovuta alle sole condizioni iniziali.",
            rf"{name}_{{\ell}}(n)",
            (tex(y.free),),
            approximate=y.free.is_approximate,
        )
        yield Step(
            "La **risposta forzata** è quella che resta se le condizioni iniziali sono nulle.",
            f"{name}_{{f}}(n)",
            (tex(y.forced),),
            approximate=y.forced.is_approximate,
        )
    iterated = extended(equation, problem.drive, problem.known, 0, _CHECKED + equation.order)
    count = max(_CHECKED, max(problem.known, default=0) + 3)
    if y.numbers(0, count) != [iterated[at] for at in range(count)]:
        raise ArithmeticError(f"the solution of {equation} disagrees with iteration")
    yield Step(
        "Verifica: la formula dà gli stessi campioni che si ottengono iterando l'equazione:",
        samples(name, 0, y.numbers(0, count)),
    )
