"""The student's copy is refreshed, and their work is never overwritten."""

import hashlib
import json

import pytest

from tests.oracles import DATA
from zcourse.files import STATE, content, write_whole
from zcourse.hosts.jupyter import published
from zcourse.hosts.jupyter.workspace import refresh
from zcourse.tutor.notebook.document import Notebook


def release(folder, text):
    (folder / "notebooks").mkdir(parents=True, exist_ok=True)
    for name in ("changed", "deleted", "untouched"):
        (folder / f"notebooks/{name}.ipynb").write_text(text)
    return folder


def test_refresh(tmp_path):
    copy = tmp_path / "copia è"
    refresh(copy, release(tmp_path / "course", "one"))
    (copy / "notebooks/changed.ipynb").write_text("mine")
    (copy / "notebooks/deleted.ipynb").unlink()
    report = refresh(copy, release(tmp_path / "course", "two"))
    assert [path.read_text() for path in sorted(copy.glob("notebooks/*"))] == ["mine", "two", "two"]
    assert (report.kept, report.updated) == (["notebooks/changed.ipynb"], ["notebooks/untouched.ipynb"])
    (copy / STATE / "manifest.json").write_text("[")
    refresh(copy, release(tmp_path / "course", "three"))
    assert [path.read_text() for path in sorted(copy.glob("notebooks/*"))] == ["mine", "two", "two"]


def autosaved(path, change=lambda cells: None):
    """What JupyterLab makes of a notebook that is only read, and then `change`."""
    notebook = json.loads(path.read_text(encoding="utf-8"))
    notebook["metadata"]["language_info"]["version"] = "3.11.7"
    for cell in notebook["cells"]:
        cell["source"] = "".join(cell["source"])
        cell["metadata"]["trusted"] = True
        cell |= {"outputs": [], "execution_count": 99} if cell["cell_type"] == "code" else {}
    notebook["cells"].append({"cell_type": "code", "source": "", "metadata": {}, "outputs": []})
    change(notebook["cells"])
    return json.dumps(notebook)


def replacing(old, new):
    def change(cells):
        cell = next(cell for cell in cells if old in cell["source"])
        cell["source"] = cell["source"].replace(old, new)

    return change


@pytest.mark.parametrize("recorded", [True, False])
@pytest.mark.parametrize(
    ("name", "change", "is_updated"),
    [
        ("notebooks/18_formulario.ipynb", lambda cells: None, True),
        ("notebooks/18_formulario.ipynb", replacing("ROC", "ROC (ripassare!)"), False),
        ("notebooks/18_formulario.ipynb", lambda cells: cells[-1].update(source="2 + 2"), False),
        ("notebooks/18_formulario.ipynb", lambda cells: cells[0]["metadata"].pop("slideshow"), False),
        ("exercises/esame_1.ipynb", lambda cells: None, True),
        ("exercises/esame_1.ipynb", replacing('matricola = ""', 'matricola = "123"'), True),
        ("exercises/esame_1.ipynb", replacing('x=""', 'x="u(n)"'), False),
    ],
)
def test_a_copy_of_the_first_release_is_judged_by_what_the_student_wrote(tmp_path, name, change, is_updated, recorded):
    folder, course = tmp_path / "copy", tmp_path / "course"
    copy, latest = folder / name, json.loads((content() / name).read_bytes())
    latest["cells"][0]["source"] = "# A later release"
    write_whole(course / name, json.dumps(latest))
    copy.parent.mkdir(parents=True)
    copy.write_text(before := autosaved(DATA / f"format1/copy/{copy.name}.json", change), encoding="utf-8")
    if recorded:
        write_whole(folder / STATE / "manifest.json", (DATA / "format1/copy/manifest.json").read_bytes())
    report = refresh(folder, course)
    assert (report.updated, report.kept) == (([name], []) if is_updated else ([], [name]))
    after = copy.read_text(encoding="utf-8")
    if is_updated:
        assert published.text_digest(Notebook.load(after.encode())) == published.text_digest(Notebook.from_json(latest))
        assert ('matricola = \\"123' in after) == ('matricola = \\"123' in before)
    else:
        assert after == before
    assert not refresh(folder, course).updated


@pytest.mark.parametrize(
    ("change", "is_updated"),
    [
        (lambda cells: None, True),
        (replacing('matricola = ""', 'matricola = "123"'), True),
        (replacing('="",', '="1",'), False),
        (replacing("Edizione", "Ripassare! Edizione"), False),
        (lambda cells: cells.pop(3), False),
        (lambda cells: cells.append("not a cell"), False),
    ],
)
def test_a_copy_of_a_version_that_no_release_lists_is_judged_by_what_the_student_wrote(tmp_path, change, is_updated):
    folder, course, name = tmp_path / "copy", tmp_path / "course", "exercises/esame_1.ipynb"

    def update_to(edition):
        notebook = Notebook.load((content() / name).read_bytes())
        notebook.cells[0].source += f"\n\nEdizione {edition}."
        write_whole(course / name, notebook.dumps())
        return refresh(folder, course)

    update_to(3)
    write_whole(folder / name, before := autosaved(folder / name, change))
    for edition in (4, 5):
        report, after = update_to(edition), (folder / name).read_text(encoding="utf-8")
        assert (report.updated, report.kept) == (([name], []) if is_updated else ([], [name]))
        assert f"Edizione {edition}." in after if is_updated else after == before
        assert ('matricola = \\"123' in after) == ('matricola = \\"123' in before)


def test_the_list_of_released_notebooks_is_frozen():
    digests = sorted(published.released_notebooks())
    assert (len(digests), hashlib.sha256("".join(digests).encode()).hexdigest()[:12]) == (119, "b0d4357046db")


def test_the_checkout_is_opened_in_place(tmp_path):
    assert not refresh(content(), release(tmp_path, "x")).copied
