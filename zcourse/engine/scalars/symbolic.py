"""SymPy, which is imported only when one of its names is used."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any, TypeGuard

__all__ = ["is_sympy", "sp"]


class _OnDemand:
    """Stands for the module `sympy`. Whoever only inspects it does not cause the import."""

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        setattr(self, name, value := getattr(import_module("sympy"), name))
        return value


if TYPE_CHECKING:
    import sympy as sp
else:
    sp = _OnDemand()


def is_sympy(value: object, kind: str = "Basic") -> TypeGuard[Any]:
    """Whether it is an instance of the SymPy class of that name."""
    return any(each.__name__ == kind and each.__module__.startswith("sympy.") for each in type(value).__mro__)
