"""The data of a worked solution: `Steps` is a list of `Step`s, and a step may carry `Question`s."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from zcourse.engine.algebra.ratio import Ratio
from zcourse.engine.algebra.roc import ROC
from zcourse.engine.algebra.sequence import Sequence
from zcourse.engine.scalars.number import Number

_SIGNS_PER_LINE = 85


@dataclass(frozen=True)
class Question:
    """What guided mode asks a student before it shows a step, with the right answer.

    Attributes
    ----------
    prompt : str
        The question, in Markdown with LaTeX.
    kind : str
        How a reply is judged, and so the type of `value`.
    value
        A `Number` for "number", and a list of them for "roots" and "samples"; a `Ratio`, a `Sequence` or a `ROC` for
        the kind of that name; a bool for "yes", and for "side", where True means right-sided.
    """

    prompt: str
    kind: Literal["number", "roots", "samples", "side", "yes", "ratio", "sequence", "roc"]
    value: Number | list[Number] | Ratio | Sequence | ROC | bool


@dataclass(frozen=True)
class Step:
    r"""One step of a worked solution: a sentence, then the equalities ``left = chain[0] = chain[1] = …``.

    Steps come from indexing or iterating over `Steps`. They are immutable.

    Attributes
    ----------
    text : str
        The sentence, in Italian: Markdown, with LaTeX between dollars.
    left : str
        The LaTeX of the first member, or of the whole formula if `chain` is empty; "" if there is no formula.
    chain : tuple of str
        The LaTeX of each further member. These are the step's links.
    suffix : str
        LaTeX that follows the equalities, such as a ROC.
    rounded : tuple of int
        The positions in `chain` of the links that follow ≈ in place of =.
    asks : tuple of Question
        What guided mode asks before it shows this step.
    gives : str
        The name of the result that the last link is, such as "x"; "" for an intermediate step.
    lesson : int
        The last lesson that a student needs in order to follow the step; 0 if none is recorded.

    Examples
    --------
    >>> step = zc.ztransform_steps("2^n u(n)")[0]
    >>> print(step.text)
    Usiamo la coppia $a^n\,u(n) \leftrightarrow \frac{z}{z-a}$, con $a = 2$.
    >>> step.left, step.suffix, step.lesson
    ('X(z)', '|z| > 2', 2)
    """

    text: str
    left: str = ""
    chain: tuple[str, ...] = ()
    suffix: str = ""
    rounded: tuple[int, ...] = ()
    asks: tuple[Question, ...] = ()
    gives: str = ""
    lesson: int = 0

    @property
    def approximate(self) -> bool:
        """Whether some link of the chain follows ≈, because a number in it or before it is rounded.

        Examples
        --------
        >>> zc.ztransform_steps("2^n u(n)")[0].approximate
        False
        """
        return bool(self.rounded)

    @property
    def formula(self) -> str:
        r"""The equalities and their suffix as one line of LaTeX, without dollars; "" if the step has none.

        Examples
        --------
        >>> print(zc.ztransform_steps("2^n u(n)")[0].formula)
        X(z) = \frac{z}{z - 2}, \qquad |z| > 2
        """
        return " ".join([self.left, *self._links]) + self._ending

    @property
    def _links(self) -> list[str]:
        return [rf"\approx {link}" if at in self.rounded else f"= {link}" for at, link in enumerate(self.chain)]

    @property
    def _ending(self) -> str:
        return rf", \qquad {self.suffix}" if self.suffix else ""

    @property
    def markdown(self) -> str:
        r"""The sentence and the displayed formula, in Markdown. A long chain has one link to a line.

        Examples
        --------
        >>> print(zc.Step("Sommiamo.", "y(0)", ("1 + 2", "3")).markdown)
        Sommiamo.
        <BLANKLINE>
        $$y(0) = 1 + 2 = 3$$
        """
        if not self.formula:
            return self.text
        return f"{self.text}\n\n$${self._in_lines() if self._is_long else self.formula}$$"

    @property
    def _is_long(self) -> bool:
        """Whether the chain has several links, and more visible signs than one line holds."""
        signs = re.sub(r"\\(?:left|right|frac|qquad|[,;])|[{}^_\s]", "", self.formula)
        return len(self.chain) > 1 and len(re.sub(r"\\[a-zA-Z]+", "x", signs)) > _SIGNS_PER_LINE

    def _in_lines(self) -> str:
        lines = r" \\ ".join(f"&{link}" for link in self._links)
        return rf"\begin{{aligned}} {self.left} {lines}{self._ending} \end{{aligned}}"


class Steps:
    """A worked solution: its `Step`s in order, as the functions named ``…_steps`` return it.

    A notebook shows it whole, with its formulas typeset. It can also be indexed and iterated, and has a length.

    Parameters
    ----------
    steps : iterable of Step
        The steps, in order.
    method : str, optional
        The name of the method that gave them.
    methods : callable, optional
        Returns the value of `methods`. It is called once, when that is first read.

    Attributes
    ----------
    method : str
        The name of the method used.

    Examples
    --------
    >>> steps = zc.inverse_steps("z/((z-1)(z-3))", roc=2)
    >>> steps.method, len(steps)
    ('fractions', 6)
    >>> [step.left for step in steps if step.gives]
    ['X(z)', 'x(n)']
    """

    def __init__(
        self, steps: Iterable[Step], method: str = "", methods: Callable[[], Mapping[str, str]] = dict
    ) -> None:
        self._steps, self._methods = tuple(steps), methods
        self.method = method

    @cached_property
    def methods(self) -> Mapping[str, str]:
        """The title of every method that applies to the problem, by the name that ``method=`` takes.

        Examples
        --------
        >>> zc.ztransform_steps("2^n u(n)").methods
        {'table': 'tabella delle coppie (lezione 2)', 'definition': 'definizione (lezione 1)'}
        """
        return self._methods()

    def __iter__(self) -> Iterator[Step]:
        """Iterate over the steps, in order."""
        return iter(self._steps)

    def __len__(self) -> int:
        """Return the number of steps."""
        return len(self._steps)

    def __getitem__(self, index: int) -> Step:
        """Return the step at `index`, counted from 0; a negative one counts from the end."""
        return self._steps[index]

    @property
    def markdown(self) -> str:
        """The whole solution in Markdown, with its steps numbered.

        Examples
        --------
        >>> print(zc.Steps([zc.Step("Raccogliamo $z$."), zc.Step("Semplifichiamo.")]).markdown)
        **1.** Raccogliamo $z$.
        <BLANKLINE>
        **2.** Semplifichiamo.
        """
        return "\n\n".join(f"**{number}.** {step.markdown}" for number, step in enumerate(self, 1))

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        return "\n".join(f"{number}. {step.text} {step.formula}" for number, step in enumerate(self, 1))
