"""SymPy, which is imported only when one of its names is used."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeGuard

__all__ = ["is_sympy", "sp"]


class _OnDemand:
    """A stand-in for the module `sympy`, which imports it when a public name is first asked for."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        value = getattr(import_module("sympy"), name)
        setattr(self, name, value)
        return value


if TYPE_CHECKING:
    import sympy as sp
else:
    sp = _OnDemand()


def is_sympy(value: object, kind: str = "Basic") -> TypeGuard[sp.Basic]:
    """Whether `value` is an instance of the SymPy class named `kind`. SymPy is not imported to find out."""
    return any(cls.__name__ == kind and cls.__module__.startswith("sympy.") for cls in type(value).__mro__)
