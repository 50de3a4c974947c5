"""Where the printers plug in, so that values can be read and shown without the algebra knowing text."""

import copy
from collections.abc import Callable
from functools import singledispatch, wraps
from typing import Any, Self, TypeVar, cast

F = TypeVar("F", bound=Callable[..., Any])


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

    form: Any = None
    """How its problem was posed. Only the printers look inside it, and equality ignores it."""

    def posed(self, form: Any) -> Self:
        """The same value, to be printed in that form."""
        twin = copy.copy(self)
        object.__setattr__(twin, "form", form)
        return twin

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {as_latex(self)}$"


class _List(list[Any]):
    form: Any = None


class _Dict(dict[Any, Any]):
    form: Any = None


def in_form(result: Any, form: Any) -> Any:
    """A value, or a list or a dict of SymPy numbers, to be printed in `form`."""
    if form is not None and isinstance(result, Displayed):
        return result.posed(form)
    if form is not None and isinstance(result, list | dict):
        result = _List(result) if isinstance(result, list) else _Dict(result)
        result.form = form
    return result


def keeps_form(method: F) -> F:
    """Have the result of a method printed as its operands were posed."""

    @wraps(method)
    def posed(self: Displayed, *others: Any, **named: Any) -> Any:
        form = self.form
        for other in others:
            if (theirs := getattr(other, "form", None)) is not None:
                form = theirs if form is None else form | theirs
        return in_form(method(self, *others, **named), form)

    return cast(F, posed)
