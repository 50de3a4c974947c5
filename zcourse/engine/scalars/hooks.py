"""How values print. The notation registers its printers here, so that the engine need not import it."""

import copy
from collections.abc import Callable
from functools import singledispatch, wraps
from typing import Concatenate, ParamSpec, Protocol, Self, TypeVar, cast

D = TypeVar("D", bound="Displayed")
P = ParamSpec("P")
T = TypeVar("T")


class PrintForm(Protocol):
    """What the engine knows of the notation's `Form`, the way that a problem was written: two of them merge."""

    def __or__(self, other: Self) -> Self: ...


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

    form: PrintForm | None = None
    """How its problem was posed. Only the printers look inside it, and equality ignores it."""

    def posed(self, form: PrintForm) -> Self:
        """Return a copy that prints in `form`."""
        twin = copy.copy(self)
        object.__setattr__(twin, "form", form)
        return twin

    def __deepcopy__(self, _: object) -> Self:
        return self

    def __repr__(self) -> str:
        return as_text(self)

    def _repr_latex_(self) -> str:
        return rf"$\displaystyle {as_latex(self)}$"


class _List(list[object]):
    form: PrintForm


class _Dict(dict[object, object]):
    form: PrintForm


def in_form(result: T, form: PrintForm | None) -> T:
    """Return `result`, a value or a list or a dict of SymPy numbers, marked to be printed in `form`."""
    if form is None:
        return result
    if isinstance(result, Displayed):
        return result.posed(form)
    if isinstance(result, list | dict):
        marked = _List(result) if isinstance(result, list) else _Dict(result)
        marked.form = form
        return cast(T, marked)
    return result


def keeps_form(method: Callable[Concatenate[D, P], T]) -> Callable[Concatenate[D, P], T]:
    """Decorate a method so that its result prints in the merged forms of its operands."""

    @wraps(method)
    def posed(self: D, /, *others: P.args, **named: P.kwargs) -> T:
        form = self.form
        for other in others:
            if isinstance(other, Displayed) and other.form is not None:
                form = other.form if form is None else form | other.form
        return in_form(method(self, *others, **named), form)

    return posed
