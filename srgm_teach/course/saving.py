"""Keeps dead widgets out of saved notebooks. Jupyter's server loads this as an extension.

A widget cannot outlive its kernel. Each of ours is shown together with a still picture or a
line of text, so dropping the widget on saving leaves that in its place.
"""

from typing import Any

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def drop_widgets(notebook: dict[str, Any]) -> None:
    """Remove the course's widgets. Other people's widgets, and their saved state, stay."""
    shown = [
        output
        for cell in notebook.get("cells", [])
        for output in cell.get("outputs", [])
        if WIDGET_VIEW in output.get("data", {})
    ]
    ours = [output for output in shown if output.get("metadata", {}).get("srgm_teach")]
    for output in ours:
        del output["data"][WIDGET_VIEW]
    if ours and len(ours) == len(shown):
        notebook.get("metadata", {}).pop("widgets", None)


def _before_save(model: dict[str, Any], **_: object) -> None:
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        drop_widgets(model["content"])


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(_before_save)
