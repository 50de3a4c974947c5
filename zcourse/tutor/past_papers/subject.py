"""What a typed problem is about: its data, as the kinds of exercise want them, and its facts."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from zcourse.engine.algebra.equation import Equation
from zcourse.engine.algebra.forward import forward
from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.recurrence import GeneralSolution, Solution
from zcourse.engine.algebra.roc import ROC, possible_rocs
from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.inequalities import letters_of
from zcourse.engine.scalars.limits import setting
from zcourse.engine.scalars.number import ONE
from zcourse.engine.scalars.poly import Poly
from zcourse.engine.scalars.radicals import SIZES, modulus
from zcourse.engine.scalars.symbolic import sp
from zcourse.engine.systems import classes
from zcourse.errors import NoTransformError, ZCourseError
from zcourse.notation.reading.demands import read_sizes
from zcourse.notation.reading.doubts import asking
from zcourse.notation.reading.phrases import repeated_block
from zcourse.notation.reading.posed import as_typed, form_of
from zcourse.notation.reading.reader import on_region, read_equations, read_ratio, read_region, read_sequence, split
from zcourse.notation.reading.recurrences import read_solutions
from zcourse.notation.reading.scope import outside
from zcourse.notation.writing.html import literal
from zcourse.notation.writing.ratio_text import signal
from zcourse.notation.writing.style import LATEX, TEXT, named
from zcourse.notation.writing.writer import formula
from zcourse.steps.interconnections import Connection
from zcourse.steps.problems import Signal
from zcourse.tutor.answers.list_part import RootsPart
from zcourse.tutor.past_papers.chains import operations
from zcourse.tutor.past_papers.statements import Statement, relations, statements, with_value

_WORDS = {
    "anticaus": "anticausale",
    "sinistra": "anticausale",
    "caus": "causale",
    "destra": "causale",
    "stab": "stabile",
}
_LINKS = {"positiva": "positive_feedback", "retroazione": "feedback", "parallelo": "parallel", "": "cascade"}


class Subject:
    """A typed problem, once read: `data` fills the fields of exercises, and `facts` decides which questions apply.

    For a text that gives no ROC, `chosen` is the position of one among `rings`.
    """

    @asking()
    def __init__(self, text: str, chosen: int | None = None, with_values: bool = True) -> None:
        self.data: dict[str, str] = {}
        self.facts: set[str] = set()
        self.read: list[str] = []
        """How each statement was understood, in Markdown."""
        self.notes: list[str] = []
        self.rings: list[ROC] = []
        self.chosen, self.letters = chosen, list[str]()
        said = statements(text)
        if reason := outside(" ".join(stated.text for stated in said if stated.kind == "words")):
            raise ZCourseError(reason)
        if all(stated.kind == "words" for stated in said):
            raise ZCourseError("Scrivi una sequenza, una funzione di z o un'equazione.")
        values = [stated for stated in said if stated.kind == "value" and not _is_initial(stated, said)]
        if any(stated.kind == "roots" for stated in said) and all(stated.name != "G" for stated in values):
            values.append(Statement("value", "G = 1", "G", "1"))
            self.notes.append("Poli e zeri non fissano il guadagno $G$: se lo sai, aggiungi la riga `G = …`.")
        self.general = self
        """The problem read without the values given to its letters; itself, if that cannot be done."""
        with suppress(ZCourseError):
            self.general = Subject(text, chosen, False) if values and with_values else self
        self._values = values if with_values else []
        self._said = self._substituted([stated for stated in said if stated not in values], self._values)
        self.data["assume"] = "; ".join(stated.text for stated in self._all("bound"))
        with setting(SIZES, read_sizes(self.data["assume"])):
            try:
                self._understand()
            except ZCourseError as refusal:
                reason = outside(text)
                raise (ZCourseError(reason) if reason else refusal) from None
        self.read += [f"Ipotesi: {relations(stated.text)}" for stated in self._all("bound")]
        self.read += [f"Ho sostituito {relations(stated.text)}" for stated in self._values]
        if unused := self._all("words"):
            self.notes.append(f"Non ho usato queste parole: {literal(' … '.join(stated.text for stated in unused))}")
        if self.letters and not {"plain", "decided"} <= self.facts:
            self.notes.append(
                "Alcune domande dipendono dal valore delle lettere: per averle aggiungi una riga come "
                f"`{named(self.letters[-1], False)} = 1/2`."
            )

    def _all(self, *kinds: str) -> list[Statement]:
        return [stated for stated in self._said if stated.kind in kinds]

    @staticmethod
    def _substituted(said: list[Statement], values: list[Statement]) -> list[Statement]:
        """Put the values of letters into the statements, and each function of z into later ones that name it."""
        found: list[Statement] = []
        for stated in said:
            text, body = stated.text, stated.body
            for value in reversed(values) if stated.kind not in ("bound", "aside", "words", "link") else ():
                text, body = (with_value(part, value.name, value.body) for part in (text, body))
            for earlier in [other for other in found if other.kind == "function" and stated.kind == "function"]:
                name = rf"(?<![A-Za-z]){'_?'.join(earlier.name)}\(z\)"
                if re.search(name, body):
                    body = re.sub(name, f"({split(earlier.body)[0]})".replace("\\", r"\\"), body)
                    found.remove(earlier)
            body = body.rpartition("=")[2] if stated.kind == "function" and not split(body)[1] else body
            found.append(
                replace(stated, kind="initial" if stated.kind == "value" else stated.kind, text=text, body=body)
            )
        return found

    def _understand(self) -> None:
        formulas = self._formulas()
        systems = [
            given for given in formulas if given.name[0] in "HhGWT" or (given.name[0] in "CPF" and len(formulas) > 1)
        ]
        signals = [given for given in formulas if given not in systems]
        outputs = [given for given in signals if given.name.lower() == "y" and len(signals) + len(systems) > 1]
        inputs = [given for given in signals if given not in outputs]
        if len(systems) > 2 or len(inputs) > 2:
            raise ZCourseError("Ci sono troppe formule: lasciane al più due tra i sistemi, e due tra i segnali.")
        self._show(formulas)
        for name, given in (*zip("xv", inputs, strict=False), *zip("y", outputs, strict=False)):
            with suppress(NoTransformError):
                self.data[name] = self._in_time(given)
        equations = "; ".join(given.text for given in self._all("equation"))
        if equations and not (inputs and self._is_property(equations)):
            self._take_equations(equations, inputs[0].name if inputs else "")
        elif len(systems) == 2 or (systems and self._all("link")):
            self._take_connection(systems)
        elif systems:
            self._take(systems[0], "H")
        elif inputs and outputs:
            self.facts.add("pair")
            self._take_quotient(inputs[0], outputs[0])
        elif inputs:
            self._take(inputs[0], "X")
        else:
            raise ZCourseError("Manca il dato principale: una sequenza, una funzione di z o un'equazione.")
        other = self.data.get("v") or self.data.get("sequence" if systems else "y")
        if other and "x" in self.data:
            self.data["other"] = other
            self.facts.add("two")

    def _formulas(self) -> list[Statement]:
        """The functions and sequences, each with a name, and with the ROC that follows it."""
        found: list[Statement] = []
        for before, stated in zip([None, *self._said], self._said, strict=False):
            if stated.kind == "bare":
                is_function = bool(re.search(r"(?<![A-Za-z])[zZ](?![A-Za-z])|\dz|[a-d]z", stated.body))
                stated = replace(
                    stated, kind="function" if is_function else "sequence", name="X" if is_function else "x"
                )
            if stated.kind in ("function", "sequence"):
                found.append(stated)
            elif stated.kind == "roc" and found and found[-1].kind == "function":
                if self._all("equation") and not (before and before.kind in ("function", "bare")):
                    continue
                self._said = [other for other in self._said if other is not stated]
                if split(found[-1].body)[1] and not re.search("[<>≤≥]", stated.text):
                    continue
                if re.search("[<>≤≥]", split(found[-1].body)[1]):
                    self.notes.append(f"Le ROC sono più d'una: uso la prima, e non {literal(stated.text)}")
                    continue
                found[-1] = replace(found[-1], body=f"{split(found[-1].body)[0]}, {_region(stated.text)}")
        if (samples := self._all("initial")) and not self._all("equation"):
            name = samples[0].text[0]
            rest = [stated for stated in found if stated.name == name and stated.kind == "sequence"]
            body = "; ".join([*(stated.text for stated in samples), *(stated.body for stated in rest)])
            found = [stated for stated in found if stated not in rest] + [Statement("sequence", body, name, body)]
        if roots := self._all("roots"):
            region = "".join(f", {_region(stated.text)}" for stated in self._all("roc")[:1])
            gain = next((f"({stated.body})" for stated in self._values if stated.name == "G"), "G")
            found.append(Statement("function", "", "H", f"{gain} · ({_from_roots(roots)}){region}"))
        return found

    def _show(self, formulas: list[Statement]) -> None:
        for given in formulas:
            body, region = split(given.body) if given.kind == "function" else (given.body, "")
            (read_ratio if given.kind == "function" else read_sequence)(body)
            variable = "z" if given.kind == "function" else form_of(body).index
            typed = as_typed(str(body))
            typed = typed.replace("u(", "1(") if given.name == "u" else typed
            if repeated := repeated_block(str(body)):
                typed = rf"{as_typed(repeated[0])}\ \text{{ripetuto ogni {repeated[1]} campioni}}"
            if region:
                typed += rf", \qquad {formula(LATEX.posed(form_of(body)), on_region(read_ratio(body), region).roc)}"
            self.read.append(rf"$\displaystyle {signal(LATEX, given.name)}({variable}) = {typed}$")

    @staticmethod
    def _in_time(given: Statement) -> str:
        if given.kind == "sequence":
            return given.body
        return formula(TEXT.posed(form_of(given.body)), invert(Signal.of(given.body, "X").transform))

    def _is_property(self, equation: str) -> bool:
        """Whether an equation is only a chain of properties applied to the given sequence; if so, keep it."""
        try:
            read_equations(equation, driven=True)
        except ZCourseError:
            with suppress(ZCourseError):
                self.data["expression"] = equation.partition("=")[2].strip() if operations(equation) else ""
                self.read.append(f"Da trasformare: {relations(equation)}")
                return True
        return False

    def _take_equations(self, text: str, given: str) -> None:
        """Take difference equations as the problem. `given` is the name of the input, if it has a formula."""
        law = read_equations(text, driven=bool(given))
        initial = "; ".join(stated.text for stated in self._all("initial"))
        if isinstance(law, Equation) and law.unknown == given and law.inputs and given != "y":
            self.notes.append(f"L'ingresso è ${given}$, quindi l'incognita è ${law.source}$: la chiamo $y$.")
            text, initial = (re.sub(rf"{law.source}(?=[_(\[])", "y", part) for part in (text, initial))
            law = read_equations(text, driven=True)
        self.data |= {"equation": text, "initial": initial}
        self.read.insert(0, rf"$\displaystyle {as_typed(text)}$")
        if initial:
            self.read.append(f"Condizioni iniziali: {relations(initial)}")
        is_driven = bool(law.inputs if isinstance(law, Equation) else law.source)
        self.facts |= {"equation" if isinstance(law, Equation) else "network", "driven" if is_driven else "undriven"}
        y = None
        if not is_driven or "x" in self.data:
            y = read_solutions(law, self.data.get("x") if is_driven else None, initial or None)
        if isinstance(y, Solution) and not isinstance(y, GeneralSolution):
            self.data["Y"] = self._in_z(forward(y).ratio, text)
            self.data["unknown"] = y.equation.unknown[0].upper()
            self.facts.add("solved")
        try:
            ratio = read_equations(text, driven=True).system_function()
            self.facts.add("transfer")
            region = "".join(f", {_region(stated.text)}" for stated in self._all("roc")[:1])
            self._take(Statement("function", "", "H", self._in_z(ratio, text, True) + region), "H")
        except ZCourseError:
            if is_driven:  # With no input, an equation need not have a system function.
                raise

    def _take_connection(self, systems: list[Statement]) -> None:
        self.data |= {name: block.body for name, block in zip("GF", systems, strict=False)}
        self.facts.add("blocks")
        for link in self._all("link")[:1]:
            how = self.data["how"] = next(name for word, name in _LINKS.items() if word in link.text.lower())
            whole = Connection(how, Signal.of(self.data["G"], "G"), Signal.of(self.data.get("F", 1), "F")).result
            self._take_result(whole, self.data["G"], "Il sistema complessivo")
        if not self._all("link"):
            self.notes.append(
                "Per studiare il sistema complessivo aggiungi la riga `cascata`, `parallelo` o `retroazione`."
            )

    def _take_quotient(self, x: Statement, y: Statement) -> None:
        with suppress(ZCourseError):
            top, bottom = (Signal.of(given.body, "X").transform for given in (y, x))
            self._take_result(top / bottom, x.body, "Il sistema che porta dall'ingresso all'uscita")

    def _take_result(self, system: Transform, like: str, words: str) -> None:
        region = "causale" if not system.roc.ceilings else str(system.roc)
        self._take(Statement("function", "", "H", f"{self._in_z(system.ratio, like)}, {region}"), "H")
        self.notes.append(f"{words} si chiama $H(z)$.")

    @staticmethod
    def _in_z(ratio: Ratio, like: str, delays: bool = False) -> str:
        form = replace(form_of(like), factors=(), leads=())
        return formula(TEXT.posed(form), ratio, delays or form.delays)

    def _take(self, main: Statement, letter: str) -> None:
        """Make a formula the function that the questions are about."""
        body, region = map(str, split(main.body)) if main.kind == "function" else (main.body, "")
        self.facts.add("system" if letter == "H" else "signal")
        if main.kind == "sequence":
            x = read_sequence(body)
            self.data["sequence"] = body
            self.facts.add("sequence")
            if x != x.causal_part():
                self.facts.add("past")
            if x.is_uniform and x:
                self.notes.append(
                    "La formula vale per ogni $n$, e così non ha trasformata: la considero per $n \\ge 0$."
                )
                self.facts.add("ungated")
            try:
                transform = forward(x.causal_part() if x.is_uniform else x)
            except NoTransformError:
                return
            body, region = (
                self._in_z(transform.ratio, body),
                str(transform.roc) if transform.roc.ceilings else "causale",
            )
        ratio = read_ratio(body)
        rings = possible_rocs(ratio) if not region and _has_plain_poles(ratio) else []
        if len(rings) > 1:
            self.rings, self.chosen = rings, len(rings) - 1 if self.chosen is None else min(self.chosen, len(rings) - 1)
            region = str(rings[self.chosen]) if rings[self.chosen].ceilings else ""
            ring = formula(LATEX.posed(form_of(body)), rings[self.chosen])
            outermost = "quella causale" if ratio.excess <= 0 else "la più esterna"
            why = "che hai scelto tu" if region else outermost
            self.notes.append(f"Il testo non indica la ROC: uso ${ring}$, {why}.")
        transform = on_region(ratio, region or "causale")
        letter = main.name.upper() if main.name.upper() in ("F", "U", "V", "Y") else letter
        self.data |= {"Z": body, "roc": region or "causale", "letter": letter, "name": letter.lower()}
        self.facts |= {"open" for ring in self.rings if ring.may_hold(ONE)}
        self.letters = letters_of(ratio.coefficients)
        self.facts |= {"function", *_facts(transform)}
        if self.letters:
            self.facts.add("letters")


def _is_initial(value: Statement, said: list[Statement]) -> bool:
    """Whether F_0 = 1 is a sample of the unknown of an equation."""
    is_indexed = re.fullmatch(r"[A-Za-z](?:_?\{?\d\}?|[₀-₉])", value.name)
    return bool(is_indexed) and any(
        stated.kind == "equation"
        and re.search(rf"{value.name[0]}(?:_|[(\[ₙₖ])", stated.text)
        and not re.search(re.escape(value.name), stated.text)
        for stated in said
    )


def _region(text: str) -> str:
    words = (word for stem, word in _WORDS.items() if stem in text.lower() and not re.search("[<>≤≥]", text))
    region = next(words, text)
    read_region(region)  # Refuses what is no region.
    return region


def _from_roots(lists: list[Statement]) -> str:
    """The formula Π(z - zero)/Π(z - pole), from lists of poles and zeros."""
    sides = {"zer": Poly([ONE]), "pol": Poly([ONE])}
    for roots in lists:
        listed = RootsPart("", []).read(re.sub(r"(?i)^(?:un[o ]\s*)?\w+\s*(?::|in\b|at\b)?", "", roots.text)).value
        sides["pol" if "pol" in roots.text[:8].lower() else "zer"] *= Poly.from_roots(Counter(listed))
    return formula(TEXT.posed(form_of(*(roots.text for roots in lists))), Ratio.reduced(sides["zer"], sides["pol"]))


def _has_plain_poles(ratio: Ratio) -> bool:
    """Whether the poles are known, and no modulus is that of a sum with a letter under a root."""
    if not ratio.has_known_poles:
        return False
    sums = (total for pole in ratio.poles if pole.is_symbolic for total in modulus(pole).expr.atoms(sp.Add))
    return not any(power.free_symbols and not power.exp.is_integer for total in sums for power in total.atoms(sp.Pow))


def _facts(system: Transform) -> set[str]:
    roc, ratio = system.roc, system.ratio
    tests: dict[str, Callable[[], bool]] = {
        "poles": lambda: ratio.has_known_poles,
        "plain": lambda: _has_plain_poles(ratio),
        "decided": lambda: system.is_stable in (True, False),
        "fir": lambda: system.is_fir,
        "causal": lambda: system.is_causal,
        "stable": lambda: roc.may_hold(ONE),
        "one_sided": lambda: not (roc.floors and roc.ceilings),
        "real": lambda: ratio.is_real,
        "linear_phase": lambda: classes.linear_phase(system) is not None,
        "mixed_phase": lambda: system.is_causal and system.is_stable and not classes.is_minimum_phase(system),
        "high_order": lambda: system.is_causal and ratio.den.degree - ratio.den.valuation > 1,
    }
    found = set()
    for name, holds in tests.items():
        with suppress(ZCourseError):
            if holds():
                found.add(name)
    return found
