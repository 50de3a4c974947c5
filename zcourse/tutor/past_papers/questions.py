"""The questions that make sense for a subject, and their working. Each is one or more exercises of the usual kinds."""

from __future__ import annotations

import re
import tomllib
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from string import Template
from typing import Any

from zcourse.engine.algebra.inverse import invert
from zcourse.engine.algebra.roc import possible_rocs
from zcourse.engine.scalars.limits import MAX_LENGTH, allowance
from zcourse.engine.systems.spectrum import Spectrum
from zcourse.errors import ZCourseError
from zcourse.notation.reading.demands import bounded_letters
from zcourse.notation.reading.doubts import asking
from zcourse.notation.reading.posed import as_typed, form_of
from zcourse.notation.reading.reader import WORK, read_denominator, read_ratio, read_transform
from zcourse.notation.writing.html import literal
from zcourse.notation.writing.style import TEXT, named
from zcourse.notation.writing.writer import formula, tex
from zcourse.steps import parameter_values, spectrum_formulas
from zcourse.steps.choice import solved
from zcourse.steps.problems import Signal
from zcourse.tutor.kinds import KINDS
from zcourse.tutor.past_papers.chains import operations
from zcourse.tutor.past_papers.statements import relations
from zcourse.tutor.past_papers.subject import Subject
from zcourse.tutor.sheets.format import Exercise
from zcourse.tutor.sheets.problem import Problem
from zcourse.widgets.scene import Scene

_MAX_RINGS = 8
_ALL_LETTERS = "tutti"


@dataclass(frozen=True)
class Input:
    """Something that a question needs besides the subject: a text, or one of `options`."""

    name: str
    label: str
    value: str
    example: str = ""
    options: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Section:
    """Markdown and the pictures after it; or a `refusal`, which is plain text."""

    markdown: str = ""
    scenes: tuple[Scene, ...] = ()
    refusal: str = ""


@dataclass(frozen=True)
class Worked:
    """A question answered. `keys` are the values found, by the names of their kinds' fields."""

    title: str
    sections: list[Section]
    keys: list[dict[str, object]]
    method: str = ""
    methods: Mapping[str, str] = field(default_factory=dict)


@cache
def _catalogue() -> dict[str, Any]:
    return tomllib.loads(Path(__file__).with_name("questions.toml").read_text(encoding="utf-8"))


@dataclass(frozen=True)
class ExamQuestion:
    """One entry of the catalogue, for one subject."""

    name: str
    subject: Subject

    @property
    def entry(self) -> dict[str, Any]:
        """The question's table in questions.toml."""
        return _catalogue()["questions"][self.name]  # type: ignore[no-any-return]

    def inputs(self, typed: Mapping[str, str]) -> list[Input]:
        """The question's inputs. Each holds what was typed, or else what the subject says, or else a usual value."""
        found, letters = [], self.subject.letters
        for name in self.entry.get("inputs", []):
            about = _catalogue()["inputs"][name]
            options = about.get("options", {})
            if name == "parameter":
                choices = [_ALL_LETTERS, *letters] if self.name == "range" and len(letters) > 1 else letters
                options = {letter: named(letter, False) for letter in choices}
            usual = self.subject.data.get(about.get("datum", name)) or about["usual"] or next(iter(options), "")
            value = str(typed.get(name, usual))[:MAX_LENGTH]
            value = value if not options or value in options else usual
            found.append(Input(name, about["label"], value, about.get("example", ""), options))
        return found

    @asking()
    def work(self, typed: Mapping[str, str]) -> Worked:
        """Work each task of the question; one that cannot be done says why. `typed` has the inputs and a "method"."""
        inputs = self.inputs(typed)
        data = {"name": "x", **self.subject.data, **{given.name: given.value.strip() for given in inputs}}
        sections, keys, problems = [], [], []
        for heading, fields in self._tasks(data):
            problem = None
            try:
                with allowance(40 * WORK):
                    if working := _with_no_key(fields):
                        sections.append(Section(working))
                        continue
                    problem = self._problem(fields)
                    method = typed.get("method") if typed.get("method") in problem.steps().methods else None
                    figures = [problem.task.exhibit, problem.figure()] if fields.get("figure", True) else []
                    sections.append(Section(heading + problem.solution_by(method), tuple(filter(None, figures))))
                keys.append({name: part.key for name, part in problem.parts.items()})
                problems.append((problem, method))
            except ZCourseError as refusal:
                found = "; ".join(f"${part.key_latex}$" for part in problem.parts.values()) if problem else ""
                sections.append(
                    Section(f"{heading}**Risposta.** {found}." if found else heading, refusal=_plain(refusal))
                )
        is_single = len(sections) == 1
        if said := [_echo(given) for given in inputs if given.value.strip()]:
            sections.insert(0, Section(". ".join(said) + "."))
        if not is_single or not problems:
            return Worked(self.entry["title"], sections, keys)
        steps = problems[0][0].steps()
        return Worked(self.entry["title"], sections, keys, problems[0][1] or steps.method, steps.methods)

    def _tasks(self, data: dict[str, str]) -> Iterator[tuple[str, dict[str, Any]]]:
        rings = possible_rocs(read_ratio(data["Z"]))[:_MAX_RINGS] if self.entry.get("each_roc") else [None]
        if "$time" in str(self.entry):
            x = invert(read_transform(data["Z"], data["roc"]))
            data["time"] = formula(TEXT.posed(form_of(data["Z"])), x)
        for ring in rings:
            known = defaultdict(str, data | ({"roc": str(ring)} if ring else {}))
            for at, task in enumerate(self.entry["tasks"]):
                filled = {
                    key: Template(value).substitute(known) if isinstance(value, str) else value
                    for key, value in task.items()
                }
                title = f"ROC ${tex(ring)}$" if ring and not at else task.get("heading")
                heading = f"#### {title}\n\n" if title else ""
                yield heading, {key: value for key, value in filled.items() if value != ""}

    def _problem(self, fields: dict[str, Any]) -> Problem:
        if missing := [name for name in KINDS[fields["kind"]].required if name not in fields and name != "statement"]:
            raise ZCourseError(f"Manca un dato: {missing[0]}.")
        if "operations" in fields:
            fields = {**fields, "operations": operations(fields["operations"])}
        if fields["kind"] == "parameter" and "<" not in fields["condition"] and ">" not in fields["condition"]:
            assumed = self.subject.data["assume"].split("; ")
            bounds = [bound for bound in assumed if fields["parameter"] in bounded_letters(bound)]
            fields = {**fields, "condition": "; ".join([fields["condition"], *bounds])}
        # With a statement of its own, an exercise's solution says how the word "causale" chooses the ROC.
        fields = {"statement": "", "assume": self.subject.data["assume"], **fields}
        return Problem(Exercise(self.name, fields["kind"], "base", 1, "", "", fields), ())


def offered(subject: Subject) -> dict[str, ExamQuestion]:
    """The questions that make sense, by name."""
    found = {}
    for name, entry in _catalogue()["questions"].items():
        own = subject.general if entry.get("general") else subject
        if all((need.lstrip("!") in own.facts) != need.startswith("!") for need in entry["needs"]):
            found[name] = ExamQuestion(name, own)
    return found


def _with_no_key(fields: Mapping[str, Any]) -> str:
    """The working of what no exercise can ask, since the answer is a discussion of the letters; else ""."""
    if fields.get("parameter") == _ALL_LETTERS:
        problem = parameter_values.Range(read_denominator(f"H(z) = {fields['H']}"), "", form_of(fields["H"]))
        return solved(parameter_values.RANGE, problem).markdown
    if fields["kind"] == "band":
        H = Signal.of(fields["H"], "H", fields["roc"])
        if Spectrum(H.transform).is_peak_open:
            return solved(spectrum_formulas.PEAK, H.given).markdown
    return ""


def _echo(given: Input) -> str:
    """An input as it was read."""
    if given.name == "initial":
        return f"{given.label}: {relations(given.value)}"
    if given.options or given.name in ("condition", "choose", "expression"):
        return f"{given.label.rstrip(' =')}: {literal(given.options.get(given.value, given.value))}"
    try:
        return f"{given.label}: ${as_typed(given.value)}$"
    except ZCourseError:
        return f"{given.label}: {literal(given.value)}"


def _plain(refusal: ZCourseError) -> str:
    """A refusal without the name of a sheet's field, and with no call that only a programmer could make."""
    text = re.sub(r"^campo «\w+»: |\s*Scegline una con zc\.\S+\(.*?\)\.", "", str(refusal))
    return text[0].upper() + text[1:] + ("." if text[-1].isalnum() else "")
