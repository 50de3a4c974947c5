"""Where the notation plugs in, so that values can be read and shown without the algebra knowing text."""

from functools import singledispatch
from typing import Self


@singledispatch
def as_text(value: object) -> str:
    """Plain text that reads back as `value`."""
    return object.__repr__(value)


@singledispatch
def as_latex(value: object) -> str:
    """LaTeX for `value`, without delimiters."""
    raise TypeError(f"no LaTeX form for {type(value).__name__}")


class Displayed:
    """An immutable value that prints as text in a terminal and as LaTeX in a notebook."""

    __slots__ = ()

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {as_latex(self)}$"
