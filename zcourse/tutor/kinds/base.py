"""What a kind of exercise is: a function from the sheet's fields to a task."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, TypeVar

from zcourse.engine.algebra.transform import Transform
from zcourse.engine.scalars.number import Number, as_index
from zcourse.errors import ZCourseError
from zcourse.notation.reading.doubts import quietly
from zcourse.notation.reading.posed import as_typed, form_of, letters_in
from zcourse.notation.reading.reader import fragments, is_equation, on_region, read_number, read_ratio, split
from zcourse.notation.step import Steps
from zcourse.notation.writing.form import Form
from zcourse.notation.writing.writer import tex
from zcourse.steps import problems
from zcourse.steps.choice import Method, solved
from zcourse.tutor.answers.part import AnyPart
from zcourse.tutor.kinds import templates
from zcourse.tutor.line_check.worlds import Setting
from zcourse.widgets.scene import Scene

T = TypeVar("T")
_MAY_HAVE_LETTERS = re.compile(r"[^\W\d_nzuδjπ](?![(\[]n)")
FORMULA_FIELDS = ("x", "h", "y", "X", "H", "G", "F", "equation")
ANSWER = "answerOf"
"""The prefix of the parameter that holds the answer to an earlier part of a problem."""


class FieldError(ZCourseError):
    """A mistake in one field of an exercise."""


@contextmanager
def blaming(field: str) -> Iterator[None]:
    """Name `field` in any refusal that does not name one yet. A doubt about its text is not shown to students."""
    try:
        with quietly():
            yield
    except FieldError:
        raise
    except ZCourseError as refusal:
        raise FieldError(f"campo «{field}»: {refusal}") from None


@dataclass(frozen=True)
class ExerciseData:
    """The fields of an exercise, with one variant's numbers."""

    fields: Mapping[str, Any]
    values: Mapping[str, str]
    shuffle: int
    """Orders the options of a choice; 0 for the default variant."""

    def __contains__(self, field: str) -> bool:
        return field in self.fields

    def read(self, field: str, reader: Callable[[str], T], default: object = None) -> T:
        """Fill in the variant's numbers, and read the field with `reader`. A refusal names the field."""
        with blaming(field):
            return reader(templates.filled(str(self.fields.get(field, default)), self.values))

    def number(self, field: str, default: object = None) -> Number:
        """Read a field as a constant."""
        return self.read(field, read_number, default)

    def integer(self, field: str, default: object = None) -> int:
        """Read a field as a whole number."""
        return self.read(field, lambda text: as_index(text, "Il valore"), default)

    def transform(self, field: str) -> Transform:
        """Read a function of z, on the ROC of the field `roc`, which is causal by default."""
        ratio = self.read(field, read_ratio)
        usual = self.read(field, lambda text: split(text)[1]) or "causale"
        return self.read("roc", lambda text: on_region(ratio, text), usual)

    def signal(self, field: str, name: str = "") -> problems.Signal:
        """Read a sequence, or a function of z. The field `roc` belongs to H."""
        roc = self.read("roc", str).strip("()") if field == "H" and "roc" in self else None
        return self.read(field, lambda text: problems.Signal.of(text, name or field.upper(), roc))

    def stated(self, field: str, with_roc: bool = True) -> str:
        """Return a signal in LaTeX as `name = formula, ROC`. A causal ROC is a word, not to give a pole away."""
        name = self.letter(field) if field == "H" else field
        signal, typed = self.signal(field, name), self.read(field, lambda text: as_typed(str(split(text)[0])))
        if signal.is_in_time:
            return f"{name.lower()}(n) = {typed}"
        roc = r"\ \text{(causale)}" if signal.transform.is_causal else rf",\quad {tex(signal.transform.roc)}"
        named = typed if self.read(field, is_equation) else f"{signal.image} = {typed}"
        return named + roc if with_roc and not signal.transform.is_fir else named

    def is_answer(self, field: str) -> bool:
        """Whether a field comes from an earlier part of its problem, so that showing it would give that away."""
        return f"@{ANSWER}" in str(self.fields[field])

    @property
    def letters(self) -> frozenset[str]:
        """The free letters of its formulas."""
        texts = [self.read(field, str) for field in (*FORMULA_FIELDS, "value", "omega") if field in self]
        texts += [condition.rpartition("=")[2] for condition in fragments(self.read("initial", str, ""))]
        return frozenset().union(*(letters_in(text) for text in texts if _MAY_HAVE_LETTERS.search(text)))

    def problem(self, field: str, transform: Transform, delays: bool | None = None) -> problems.GivenTransform:
        """Return `transform` as `field` writes it, for a method to work on.

        If the sheet has its own statement, the steps argue the ROC from its word, such as "causale". A generated
        statement prints the ROC, so there it is given.
        """
        word = self.read("roc", str, "causale").strip("()") if "statement" in self else None
        letter = self.letter(field)
        return self.read(field, lambda text: problems.given(text, word or transform.roc, transform, delays, letter))

    @property
    def form(self) -> Form:
        """How the exercise's data are written."""
        return form_of(*(self.read(field, str) for field in (*FORMULA_FIELDS, "value", "initial") if field in self))

    def worked(self, methods: Sequence[Method[T]], problem: Callable[[], T]) -> Callable[[str | None], Steps]:
        """Return a task's `steps`: by the method asked for, else the sheet's, else the lesson's shortest."""
        lesson = self.fields.get("link", "")[:2]

        def steps(name: str | None) -> Steps:
            with blaming("method"):
                chosen = name or self.fields.get("method")
                return solved(methods, problem(), chosen, int(lesson) if lesson.isdecimal() else None)

        return steps

    def typed(self, field: str) -> str:
        """Return the LaTeX of a formula field, in the shape that the sheet gives it."""
        return self.read(field, as_typed)

    def prose(self, field: str, text: str) -> str:
        """Fill the variant's numbers into Markdown. A refusal names `field`."""
        with blaming(field):
            return templates.prose(text, self.values)

    def among(self, field: str, allowed: Iterable[str], default: list[str]) -> list[str]:
        """Read a word or a list of words, each of which must be `allowed`."""
        chosen = self.fields.get(field, default)
        words = [chosen] if isinstance(chosen, str) else chosen
        if not words or any(not isinstance(word, str) or word not in allowed for word in words):
            raise FieldError(f"campo «{field}»: i valori ammessi sono {', '.join(allowed)}")
        return list(words)

    def letter(self, default: str) -> str:
        """Return the name of the exercise's function: the sheet's `letter`, or `default`."""
        return str(self.fields.get("letter", default))


@dataclass(frozen=True)
class Task:
    """One variant of an exercise."""

    statement: str
    """The question in Markdown. A sheet's own `statement` replaces it."""
    parts: Mapping[str, AnyPart]
    """What the student answers, by the name of its field."""
    steps: Callable[[str | None], Steps] = lambda _: Steps([])
    """Returns the worked solution by the method named or, given None, by the exercise's own."""
    figure: Callable[[], Scene] | None = None
    """Returns the picture that closes the solution."""
    appendix: str = ""
    """Markdown that follows the statement, even a sheet's own."""
    exhibit: Scene | None = None
    """A picture that is part of the question."""
    setting: Callable[[], Setting] | None = None
    """What a student's working is checked against, if it can be."""
    constants: frozenset[str] = frozenset()
    """Letters that the answer has and the data do not."""


@dataclass(frozen=True)
class Kind:
    """A kind, and the fields that a sheet gives for it."""

    title: str
    required: tuple[str, ...]
    optional: tuple[str, ...]
    build: Callable[[ExerciseData], Task]


KINDS: dict[str, Kind] = {}
Build = Callable[[ExerciseData], Task]


def kind(name: str, title: str, required: str, optional: str = "") -> Callable[[Build], Build]:
    """Register a function as the kind `name`, with its Italian `title`.

    `required` and `optional` list the sheet's fields that it reads, separated by spaces.
    """

    def register(build: Build) -> Build:
        KINDS[name] = Kind(title, tuple(required.split()), tuple(optional.split()), build)
        return build

    return register
