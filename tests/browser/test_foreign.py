"""Notebooks that are not as the course made them: submissions, assigned sheets, and cells edited by hand."""

import json
import re

from playwright.sync_api import expect

from benchmarks.synthetic import submission
from tests.browser.lab import alive, command, open_notebook
from tests.oracles import DATA
from zcourse.tutor.sheets.format import ours


def box(panel, key):
    return panel.get_by_role("region", name=f"Risposta all'esercizio {key}")


def test_a_submission_runs_nothing_of_its_own_until_the_button(page, lab):
    address, folder = lab
    (place := folder / "consegne").mkdir()
    notebook = submission(ours("07_sistemi_lti"), "777")
    for cell in notebook["cells"]:
        cell["source"] = cell["source"].replace('statement("07-2")', 'statement("07-2"); open("cell", "w").close()')
    (place / "rossi.ipynb").write_text(json.dumps(notebook))
    for name in ("lark", "gmpy2"):  # One that the course needs, and one that SymPy only tries.
        (place / f"{name}.py").write_text("open('module', 'w').close()")
    before = (place / "rossi.ipynb").read_bytes()

    sheet = open_notebook(page, address, "consegne/rossi.ipynb")
    expect(sheet.locator(".zc-total")).to_have_text("Punteggio: 31 su 35 punti.")
    expect(sheet.locator("[data-zcourse-role=foreign]")).to_have_count(2)
    assert not {"cell", "module"} & {path.name for path in place.iterdir()}
    sheet.get_by_role("button", name="Esegui il codice").click()
    expect(sheet.locator(".zc-total")).to_have_text("Punteggio: 35 su 35 punti.")
    expect(sheet.locator(".zc-sign")).to_be_empty()
    assert (place / "cell").exists()

    # Asking once is not asking for ever.
    (place / "cell").unlink()
    page.evaluate("jupyterapp.shell.currentWidget.sessionContext.restartKernel()")
    expect(sheet.get_by_role("button", name="Esegui il codice")).to_be_visible()
    expect(sheet.locator(".zc-total")).to_have_text("Punteggio: 31 su 35 punti.")
    assert not (place / "cell").exists()
    assert (place / "rossi.ipynb").read_bytes() == before
    assert not (place / ".zcourse").exists()


def test_notebooks_of_format_1_get_boxes_and_a_packed_one_waits(page, lab):
    address, folder = lab
    for name in ("verifica", "09_fratti_semplici"):
        (folder / f"{name}.ipynb").write_bytes((DATA / f"format1/{name}.ipynb.json").read_bytes())
    sheet = open_notebook(page, address, "verifica.ipynb")
    assert not sheet.locator(".zc-view").count()
    sheet.get_by_role("button", name="Esegui il codice").click()
    expect(box(sheet, "antitrasformata").locator(".zc-verdict")).to_have_text("●Registrata.")
    expect(sheet.locator(".zc-total")).to_have_text("Finora: 3 risposte su 3.")
    assert not re.search("Suggerimento|Soluzione", sheet.inner_text())

    command(page, "docmanager:open", {"path": "09_fratti_semplici.ipynb"})
    sheet = alive(page, "09_fratti_semplici.ipynb")
    answer = box(sheet, "09-2")
    expect(answer.locator(".zc-verdict")).to_have_text("✓Giusta.")

    # The cell is still there, and a slip made in it is explained.
    answer.get_by_role("button", name="Mostra la cella").click()
    cell = sheet.locator(".jp-CodeCell").filter(has_text='"09-2"').filter(has_text="sheet.answer")
    for source, said in (('x="u(n)', "Manca una virgoletta"), ("x=3,58", 'scrivi x="3,58"'), ('x="u(n)"', "Sbagliata")):
        cell.locator(".cm-content").click()
        page.keyboard.press("Control+a")
        page.keyboard.insert_text(f'sheet.answer("09-2", {source})')
        page.keyboard.press("Control+Enter")
        expect(cell.locator(".jp-OutputArea")).to_contain_text(said)
        assert "Traceback" not in cell.inner_text()
    expect(answer.get_by_role("textbox")).to_have_value("u(n)")
