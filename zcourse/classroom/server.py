"""A Jupyter server extension: a saved demo keeps its picture and drops its widget.

A widget's model dies with the kernel, and its saved view would reopen as "model not found".
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def strip_widgets(notebook: dict[str, Any]) -> None:
    """Remove the views of our demos, and every widget view from a notebook of the course."""
    ours = "zcourse" in notebook.get("metadata", {})
    if ours:
        notebook["metadata"].pop("widgets", None)
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if ours or "zcourse" in output.get("metadata", {}):
                output.get("data", {}).pop(WIDGET_VIEW, None)


def before_saving(model: dict[str, Any], **_: object) -> None:
    """The contents manager's `pre_save_hook`."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        strip_widgets(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(before_saving)
