"""The live demos of the lessons: `demos.roc_slider("z/(z-2)")`. `dir(demos)` lists them."""

from collections.abc import Callable
from functools import wraps

from zcourse.gallery import catalog
from zcourse.widgets.demo_view import DemoView
from zcourse.widgets.live import Demo


def _widget(view: DemoView) -> Demo:
    """Put a demo on the page. Only one that shows steps gets guided mode, and with it any of the tutor."""
    if not view.scene.steps:
        return Demo(view)
    from zcourse.tutor.views.guided_demo import GuidedDemo

    return Demo(view, shown_as=GuidedDemo(view))


def __getattr__(name: str) -> Callable[..., Demo]:
    if name not in catalog.DEMOS:
        raise AttributeError(f"La demo «{name}» non esiste: dir(demos) le elenca tutte.")
    draw = catalog.find(name)

    @wraps(draw)
    def live(*args: object, **parameters: object) -> Demo:
        return _widget(DemoView(draw, *args, **parameters))

    return live


def __dir__() -> list[str]:
    return sorted(catalog.DEMOS)
