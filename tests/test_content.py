"""The committed notebooks: fresh, linked, light, and readable before they are run."""

import json
import re
from urllib.parse import unquote

import pytest

from zcourse.files import FOLDERS, content
from zcourse.hosts.jupyter.server import WIDGET_VIEW
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.notebook.worksheets import worksheet
from zcourse.tutor.sheets.format import bank, our_names, ours, released

ROOT = content()
ALL = sorted(path for folder in FOLDERS for path in (ROOT / folder).glob("*.ipynb"))
LESSONS = [path for path in ALL if path.parent.name == "notebooks" and path.name[0].isdigit()]


def cells(path):
    return json.loads(path.read_text(encoding="utf-8"))["cells"]


def sources(path, kind):
    return ["".join(cell["source"]) for cell in cells(path) if cell["cell_type"] == kind]


def resolves(path, anchor=""):
    return path.exists() and (
        not anchor
        or anchor.replace("-", " ")
        in re.findall(r"(?m)^#+ (.*)$", "\n".join(sources(path, "markdown")).replace("-", " "))
    )


@pytest.mark.parametrize("path", ALL, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_a_notebook_is_light_run_and_linked(path):
    text = path.read_text(encoding="utf-8")
    assert len(text.encode()) < 1_500_000
    assert WIDGET_VIEW not in text
    assert all(cell["execution_count"] for cell in cells(path) if cell["cell_type"] == "code")
    assert not any(output.get("name") == "stderr" for cell in cells(path) for output in cell.get("outputs", []))
    links = re.findall(r"\]\(([^()\s]+\.ipynb)#?([^()\s]*)\)", text)
    assert links
    assert [link for link in links if not resolves(path.parent / link[0], unquote(link[1]))] == []


@pytest.mark.parametrize(
    "path", [path for path in ALL if sources(path, "code")], ids=lambda path: f"{path.parent.name}/{path.stem}"
)
def test_a_kernel_without_the_package_says_what_to_do(path):
    def missing(name, *_):
        raise ModuleNotFoundError(name)

    with pytest.raises(ImportError, match=r"non ha il pacchetto zcourse.*start\.py"):
        exec(
            sources(path, "code")[0],
            {
                "__builtins__": {
                    "__import__": missing,
                    "ImportError": ImportError,
                    "ModuleNotFoundError": ModuleNotFoundError,
                }
            },
        )


@pytest.mark.parametrize("path", LESSONS[1:-1], ids=lambda path: path.stem)
def test_a_lesson_has_its_demo_warnings_and_described_pictures(path):
    prose = "\n".join(sources(path, "markdown"))
    assert all(words in prose for words in ("**Attenzione.**", "## Riepilogo", f"../exercises/{path.name}"))
    shown = [
        cell
        for cell in cells(path)
        if re.search(r"\b(demos|figures)\.", "".join(cell["source"])) and cell["cell_type"] == "code"
    ]
    assert any("demos." in "".join(cell["source"]) for cell in shown)
    assert all(
        cell["outputs"][-1]["data"]["image/png"] and cell["outputs"][-1]["metadata"]["image/png"]["alt"]
        for cell in shown
    )


def test_mistakes_and_exercises_link_to_sections_that_exist():
    old = [each for name in our_names() for sheet in released(name) for each in sheet.exercises.values()]
    parts = [part for each in bank().values() for part in each.items]
    links = {each.link for each in (*known().values(), *bank().values(), *old, *parts)} - {""}
    assert [
        link for link in links if not resolves(ROOT / f"notebooks/{link.split('#')[0]}.ipynb", link.split("#")[1])
    ] == []


@pytest.mark.parametrize("name", our_names())
@pytest.mark.parametrize("folder", ["exercises", "solutions"])
def test_a_sheets_notebooks_are_fresh_and_score_nothing_or_everything(folder, name):
    """nbval shows that the stored outputs are today's; this shows that the sources are."""
    sheet, stored = ours(name), cells(ROOT / folder / f"{name}.ipynb")
    assert ["".join(cell["source"]) for cell in stored] == [
        cell.source for cell in worksheet(sheet, folder == "solutions").cells
    ], "run zcourse build"
    score = sheet.points if folder == "solutions" else 0
    assert f"Punteggio: {score:g} su {sheet.points:g}." in "".join(stored[-1]["outputs"][0]["data"]["text/markdown"])
