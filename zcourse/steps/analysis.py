"""Worked solutions that read a rational function: roots, ROCs, equations, classes, convolutions."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from zcourse.algebra.equation import Equation
from zcourse.algebra.forward import forward
from zcourse.algebra.operations import circular_convolution, convolution
from zcourse.algebra.ratio import Ratio, linear_factors
from zcourse.algebra.roc import moduli, possible_rocs
from zcourse.algebra.sequence import Sequence
from zcourse.algebra.transform import Transform, in_reading_order
from zcourse.numbers.number import ONE, Number
from zcourse.numbers.radicals import modulus
from zcourse.steps.inversion import inversion_steps
from zcourse.steps.model import Step, joined, tex
from zcourse.systems import classes
from zcourse.writing.ratios import expanded, factored, powers
from zcourse.writing.style import LATEX


def _factored(ratio: Ratio, gain: Number) -> str:
    above, below = (
        factored(LATEX, linear_factors(dict(in_reading_order(roots)))) for roots in (ratio.zeros, ratio.poles)
    )
    return LATEX.fraction(LATEX.product(gain, above), LATEX.product(ONE, below))


def factoring_steps(ratio: Ratio, name: str = "X") -> Iterator[Step]:
    """The poles and zeros."""
    text = (
        "Portiamo tutto a potenze positive di $z$, così si vedono anche le radici "
        "nell'origine, e semplifichiamo i fattori comuni."
    )
    yield Step(text, f"{name}(z)", (expanded(LATEX, ratio),))
    rough = any(root.is_approximate for root in (*ratio.poles, *ratio.zeros))
    yield Step(
        "Scomponiamo numeratore e denominatore.", f"{name}(z)", (_factored(ratio, ratio.num.lead),), approximate=rough
    )
    zeros, poles = (tex(dict(in_reading_order(roots))) for roots in (ratio.zeros, ratio.poles))
    yield Step(f"Le radici del numeratore sono gli zeri: ${zeros}$. Quelle del denominatore sono i poli: ${poles}$.")


def rocs_steps(ratio: Ratio) -> Iterator[Step]:
    """All the possible ROCs."""
    yield from factoring_steps(ratio)
    radii = joined([f"${tex(radius)}$" for radius in moduli(ratio)]) or "nessuno"
    text = (
        f"Contano solo i moduli dei poli, distinti e non nulli: {radii}. "
        "Le loro circonferenze dividono il piano nelle ROC possibili."
    )
    yield Step(text, tex(possible_rocs(ratio)))


def map_steps(transform: Transform, point: Number) -> Iterator[Step]:
    """From a pole-zero map and one value to the formula."""
    ratio, gain = transform.ratio, transform.ratio.num.lead
    text = "Ogni zero dà un fattore del numeratore e ogni polo uno del denominatore. La mappa non dice il guadagno $G$."
    yield Step(text, "X(z)", (r"G \cdot " + _factored(ratio, ONE),))
    unit = tex(ratio(point) / gain)
    yield Step(
        f"In $z = {tex(point)}$ la frazione vale ${unit}$, e il prodotto deve valere ${tex(ratio(point))}$.",
        "G",
        (tex(gain),),
    )
    yield Step(
        "La ROC è la zona colorata, e i suoi bordi passano per i poli.",
        "X(z)",
        (_factored(ratio, gain),),
        tex(transform.roc),
    )


def _transformed(equation: Equation) -> Step:
    left, right = (powers(LATEX, sorted(side.items(), reverse=True)) for side in (equation.outputs, equation.inputs))
    return Step("", rf"\left({left}\right) Y(z)", (rf"\left({right}\right) X(z)",))


def transfer_steps(equation: Equation, system: Transform) -> Iterator[Step]:
    """From a difference equation to H(z)."""
    yield Step("Portiamo l'uscita a sinistra e l'ingresso a destra.", tex(equation))
    both = _transformed(equation)
    yield Step("Trasformiamo: ogni ritardo di $k$ campioni diventa un fattore $z^{-k}$.", both.left, both.chain)
    yield Step(
        "La funzione di trasferimento è il rapporto $Y(z)/X(z)$.",
        "H(z)",
        (expanded(LATEX, system.ratio, delays=True), tex(system.ratio)),
    )
    where = "è esterna al polo più lontano" if not system.roc.ceilings else "è delimitata dai poli"
    yield Step(
        f"I poli sono ${tex(dict(in_reading_order(system.ratio.poles)))}$; la ROC richiesta {where}.", tex(system.roc)
    )


def equation_steps(ratio: Ratio) -> Iterator[Step]:
    """From H(z) to a difference equation."""
    yield Step(
        "Scriviamo $H(z)$ come rapporto di polinomi in $z^{-1}$.", "H(z)", (expanded(LATEX, ratio, delays=True),)
    )
    both = _transformed(Equation.of(ratio))
    yield Step("Poiché $H(z) = Y(z)/X(z)$, moltiplichiamo in croce.", both.left, both.chain)
    yield Step("Antitrasformiamo: ogni fattore $z^{-k}$ è un ritardo di $k$ campioni.", tex(Equation.of(ratio)))


def convolution_steps(x: Sequence, h: Sequence, length: int | None) -> Iterator[Step]:
    """A convolution as a product of transforms."""
    X, H = forward(x), forward(h)
    yield Step("Trasformiamo la prima sequenza.", "X(z)", (tex(X.ratio),), tex(X.roc))
    yield Step("Trasformiamo la seconda.", "H(z)", (tex(H.ratio),), tex(H.roc))
    Y, product = X * H, LATEX.bracket(tex(X.ratio)) + LATEX.bracket(tex(H.ratio))
    yield Step(
        "La convoluzione diventa un prodotto, che converge almeno nell'intersezione delle due ROC.",
        "Y(z)",
        (product, tex(Y.ratio)),
        tex(Y.roc),
    )
    if length is not None:
        y = circular_convolution(x, h, length)
        yield Step(
            f"Su {length} punti vale $z^{{-{length}}} = 1$: i termini di grado più alto si sommano ai primi.",
            "Y_c(z)",
            (tex(forward(y).ratio),),
        )
        yield Step("Leggiamo i coefficienti.", "y(n)", (tex(y),))
    elif Y.is_fir:
        yield Step("Il coefficiente di $z^{-n}$ è il campione $y(n)$.", "y(n)", (tex(convolution(x, h)),))
    else:
        yield from inversion_steps(Y, delays=False, name="y")


def _verdict(holds: bool, word: str) -> str:
    return f"il sistema **{'è' if holds else 'non è'} {word}**."


def class_steps(system: Transform, asked: Iterable[str]) -> Iterator[Step]:
    """Why a system does or does not belong to each class."""
    ratio, roc = system.ratio, f"La ROC ${tex(system.roc)}$"
    for name in asked:
        match name:
            case "causal":
                yield Step(
                    f"{roc} {'contiene' if system.is_causal else 'non contiene'} l'infinito: "
                    f"{_verdict(system.is_causal, 'causale')}"
                )
            case "stable":
                holds = "contiene" if system.is_stable else "non contiene"
                yield Step(f"{roc} {holds} la circonferenza unitaria: {_verdict(system.is_stable, 'stabile')}")
            case "fir":
                left = "Non resta nessun polo" if system.is_fir else "Resta almeno un polo"
                yield Step(f"{left} fuori dall'origine: {_verdict(system.is_fir, 'FIR')}")
            case "allpass":
                squared = ratio * ratio.conjugate().at_reciprocal()
                text = (
                    r"Sulla circonferenza unitaria $|H|^2$ è la funzione qui sotto; "
                    r"deve valere identicamente $1$, quindi "
                )
                yield Step(
                    text + _verdict(classes.is_allpass(system), "passa-tutto"), "H(z)\\,H^*(1/z^*)", (tex(squared),)
                )
            case "bounded_real":
                text = "Un sistema BR è causale, stabile, a coefficienti reali, e il suo modulo non supera mai $1$."
                if system.is_stable:
                    ends = [tex(modulus(ratio(point))) for point in (ONE, -ONE)]
                    text += (
                        rf" Agli estremi della banda il modulo vale ${ends[0]}$ e ${ends[1]}$; "
                        r"studiandolo su tutto $[0, \pi]$ si trova che"
                    )
                else:
                    text += " Qui manca la stabilità:"
                yield Step(f"{text} {_verdict(classes.is_bounded_real(system), 'BR')}")
            case "minimum_phase":
                sizes = joined(
                    [
                        f"${tex(size)}$"
                        for size in dict.fromkeys(modulus(zero) for zero, _ in in_reading_order(ratio.zeros))
                    ]
                )
                text = (
                    "Per la fase minima poli e zeri devono stare tutti dentro il cerchio unitario, "
                    f"senza ritardi puri. Moduli degli zeri: {sizes or 'nessuno'}. Quindi "
                )
                yield Step(text + _verdict(classes.is_minimum_phase(system), "a fase minima"))
            case _:
                found = classes.linear_phase(system)
                shape = (
                    f"è finita e {'simmetrica' if found.type <= 2 else 'antisimmetrica'} (tipo {found.type})"
                    if found
                    else "non è una sequenza finita simmetrica o antisimmetrica"
                )
                yield Step(f"La risposta all'impulso {shape}: {_verdict(found is not None, 'un FIR a fase lineare')}")
