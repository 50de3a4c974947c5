"""The message that this kernel is answering: the cell being run, or a view's events."""

from __future__ import annotations

from functools import cache
from typing import Any

from IPython.core.getipython import get_ipython


def _request(part: str) -> dict[str, Any]:
    """Return a part of the message that the kernel is answering; it is empty outside a notebook."""
    return dict(getattr(get_ipython(), "parent_header", {}).get(part, {}))


def running_cell() -> str:
    """The source of the cell that is being run."""
    return str(_request("content").get("code", ""))


def has_picture() -> bool:
    """Whether the extension will keep the picture that this cell was saved with."""
    return bool(_request("metadata").get("zcourseHasPicture"))


def _is_batch_of_events(message: object) -> bool:
    return isinstance(message, dict) and message.keys() == {"id", "events"}


@cache
def spare_the_toolbar() -> None:
    """Do not announce «busy» for a view's events: JupyterLab's redrawing of its toolbar takes longer than they do.

    ipykernel has no option for it. Where its method is not as expected, nothing changes.
    """
    own: Any = getattr(get_ipython(), "kernel", None)
    if not (publish := getattr(own, "_publish_status", None)):
        return

    def unless_for_a_view(status: str, *arguments: Any, **options: Any) -> None:
        data = _request("content").get("data")
        if status != "busy" or not (isinstance(data, dict) and _is_batch_of_events(data.get("content"))):
            publish(status, *arguments, **options)

    own._publish_status = unless_for_a_view
