"""The static figures of the lessons: `figures.pair("0,5^n u(n)")`. `dir(figures)` lists them."""

from zcourse.gallery import catalog
from zcourse.widgets.scene import Draw


def __getattr__(name: str) -> Draw:
    if name not in catalog.FIGURES:
        raise AttributeError(f"La figura «{name}» non esiste: dir(figures) le elenca tutte.")
    return catalog.find(name)


def __dir__() -> list[str]:
    return sorted(catalog.FIGURES)
