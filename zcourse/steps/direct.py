"""The forward transform, step by step."""

from __future__ import annotations

from collections.abc import Iterator

from zcourse.algebra.forward import forward
from zcourse.algebra.modes import Modes
from zcourse.algebra.real_form import Term, real_form
from zcourse.algebra.roc import ROC
from zcourse.algebra.sequence import Sequence
from zcourse.errors import NoTransformError
from zcourse.numbers.functions import exp
from zcourse.numbers.number import J, Number
from zcourse.numbers.poly import UNIT
from zcourse.steps.model import Step, joined, tex
from zcourse.writing.sequences import layout, reversed_step, step, term_factors
from zcourse.writing.style import LATEX

_PAIRS = {
    None: (r"a^n", r"\frac{z}{z-a}"),
    "cos": (
        r"r^n \cos(\omega_0 n + \varphi)",
        r"\frac{z^2 \cos\varphi - r z \cos(\omega_0 - \varphi)}{z^2 - 2 r z \cos\omega_0 + r^2}",
    ),
    "sin": (
        r"r^n \sin(\omega_0 n + \varphi)",
        r"\frac{z^2 \sin\varphi + r z \sin(\omega_0 - \varphi)}{z^2 - 2 r z \cos\omega_0 + r^2}",
    ),
}


def _modes(term: Term) -> Modes:
    """The term without its power of n."""
    if not term.wave:
        return Modes([(term.base, UNIT * term.amplitude)])
    up = exp(J * term.phase) * (-J if term.wave == "sin" else 1) / 2
    turn = exp(J * term.frequency)
    return Modes([(term.base * turn, UNIT * up), (term.base / turn, UNIT * up.conjugate())]) * term.amplitude


def _term_steps(term: Term, right: bool, origin: int, label: str) -> tuple[list[Step], Sequence]:
    """The table's pair, then the properties that turn it into this term."""
    x = Sequence({}, right=_modes(term)) if right else Sequence({}, left=_modes(term))
    time, image = _PAIRS[term.wave]
    values = (
        rf"r = {tex(term.base)}$, $\omega_0 = {tex(term.frequency)}$, $\varphi = {tex(term.phase)}"
        if term.wave
        else f"a = {tex(term.base)}"
    )
    pair = rf"{time}\,u(n) \leftrightarrow {image}" if right else rf"{time}\,u(-n-1) \leftrightarrow -{image}"
    texts = [f"Per ${label.lower()}(n)$ partiamo dalla coppia ${pair}$, con ${values}$."]
    stages = [x]
    for _ in range(term.power):
        texts.append(r"Moltiplicare per $n$ significa applicare $-z\,\frac{d}{dz}$.")
        stages.append(stages[-1].times_n())
    if origin:
        texts.append(
            f"Un {'ritardo' if origin > 0 else 'anticipo'} di {abs(origin)} "
            f"moltiplica la trasformata per $z^{{{-origin}}}$."
        )
        stages.append(stages[-1].shifted(origin))
    steps = []
    for text, stage in zip(texts, stages, strict=True):
        transform = forward(stage)
        left = f"{label}(z)" if stage is stages[-1] else rf"\mathcal{{Z}}\left\{{{tex(stage)}\right\}}"
        steps.append(Step(text, left, (tex(transform.ratio),), tex(transform.roc), stage.is_approximate))
    return steps, stages[-1]


def forward_steps(x: Sequence) -> Iterator[Step]:
    """From x(n) to X(z) and its ROC, or to the reason why there is none."""
    parts = layout(x)
    pieces: list[tuple[Term, bool, int]] = [
        (term, right, origin)
        for modes, right, origin in ((x.right, True, parts.start), (x.left, False, parts.stop))
        for term in real_form(modes.delayed(-origin))
    ]
    finite = Sequence(parts.impulses)
    written = [tex(finite)] * bool(finite or not pieces) + [
        LATEX.product(
            term.amplitude, [*term_factors(LATEX, term, origin), step(origin) if right else reversed_step(origin)]
        )
        for term, right, origin in pieces
    ]
    several = len(written) > 1
    labels = [f"X_{{{number}}}" if several else "X" for number in range(1, len(written) + 1)]
    names = joined([f"${label.lower()}(n)$" for label in labels])
    text = f"Scriviamo la sequenza come somma di termini elementari, che chiamiamo nell'ordine {names}."
    yield Step(
        text if several else "Scriviamo la sequenza in una forma adatta alla tabella.", "x(n)", (LATEX.sum(written),)
    )
    transforms = []
    if len(written) > len(pieces):
        transforms.append(forward(finite))
        text = (
            r"Dalla definizione, ogni campione $c\,\delta(n-k)$ dà $c\,z^{-k}$: "
            r"una somma finita può divergere solo in $0$ o all'infinito."
        )
        yield Step(text, f"{labels[0]}(z)", (tex(transforms[0].ratio),), tex(transforms[0].roc))
    for (term, right, origin), label in zip(pieces, labels[len(transforms) :], strict=True):
        steps, piece = _term_steps(term, right, origin, label)
        transforms.append(forward(piece))
        yield from steps
    if several:
        yield _sum(x, [tex(each.ratio) for each in transforms], [each.roc for each in transforms])


def _sum(x: Sequence, formulas: list[str], rings: list[ROC]) -> Step:
    try:
        total = forward(x)
    except NoTransformError:
        floors: list[Number] = [radius for ring in rings for radius in ring.floors]
        ceilings: list[Number] = [radius for ring in rings for radius in ring.ceilings]
        clash = f"{tex(ROC.between(floors, []))}$ e ${tex(ROC.between([], ceilings))}".replace(
            r" < \infty", ""
        ).replace("0 < |z|", "|z|")
        return Step(f"Le condizioni ${clash}$ non valgono mai insieme: la ROC è vuota e **la trasformata non esiste**.")
    text = "Per linearità sommiamo le trasformate; la serie converge dove convergono tutte."
    return Step(text, "X(z)", (LATEX.sum(formulas), tex(total.ratio)), tex(total.roc), x.is_approximate)
