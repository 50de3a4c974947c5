"""In one JupyterLab: submissions, assigned sheets, cells edited by hand, a problem in parts, and the Risolutore."""

import json
import re

from PIL import Image
from playwright.sync_api import expect

from benchmarks.synthetic import submission
from tests.browser.lab import alive, command, open_notebook, visit
from tests.oracles import DATA
from zcourse.cli import main
from zcourse.tutor.sheets.format import ours


def box(panel, key):
    return panel.get_by_role("region", name=f"Risposta all'esercizio {key}")


def test_a_submission_runs_nothing_of_its_own_until_the_button(lab):
    page, address, folder = lab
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


def test_notebooks_of_format_1_get_boxes_and_a_packed_one_waits(lab):
    page, address, folder = lab
    for name in ("verifica", "09_fratti_semplici"):
        (folder / f"{name}.ipynb").write_bytes((DATA / f"format1/{name}.ipynb.json").read_bytes())
    sheet = visit(page, address, "verifica.ipynb")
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


def test_roots_are_dragged_and_a_problem_carries_an_error_forward(lab):
    page, address, _ = lab
    sheet = visit(page, address, "exercises/05_poli_e_zeri.ipynb")
    box = sheet.get_by_role("region", name="Risposta all'esercizio 05-7")
    box.get_by_role("button", name="Aggiungi un polo").click()
    page.keyboard.press("ArrowUp")
    page.keyboard.press("ArrowUp")
    for _ in range(2):
        box.get_by_role("button", name="Aggiungi uno zero").click()
    box.locator(".zc-plane svg").scroll_into_view_if_needed()
    plane = box.locator(".zc-plane svg").bounding_box()
    x, y = plane["x"] + plane["width"] / 2, plane["y"] + plane["height"] / 2
    page.mouse.move(x, y)
    page.mouse.down()
    page.mouse.move(x + plane["width"] * 80 / 344, y, steps=4)
    page.mouse.up()
    expect(box.get_by_role("textbox", name="Zeri")).to_have_value("0; 1")
    box.get_by_role("button", name="Controlla", exact=True).click()
    expect(box).to_contain_text("3 su 3")

    box = sheet.get_by_role("region", name="Risposta all'esercizio 05-9")
    for field, text in zip(box.get_by_role("textbox").all(), ["2/(z (z - 1/2))", "|z| > 1/2", "2"], strict=False):
        field.fill(text)
    box.get_by_role("textbox").nth(3).fill("2 (1/2)^(n-2) u(n-2)")
    page.keyboard.press("Enter")
    expect(box).to_contain_text("4,5 su 5")


def test_the_solver_reads_works_and_reports(lab):
    page, address, _ = lab
    panel = visit(page, address, "notebooks/risolutore.ipynb")
    panel.get_by_label("Il tuo problema").fill("y(n) = 0,5 y(n-1) + x(n)\nx(n) = u(n)")
    expect(panel.locator(".zc-read math").first).to_be_visible()
    panel.get_by_role("button", name="Schema a blocchi").click()
    expect(panel.get_by_role("region", name="Schema a blocchi").locator("svg").first).to_be_visible()
    with page.expect_download() as caught:
        panel.get_by_role("button", name="Scarica come pagina").click()
    assert "<h2>1. Schema a blocchi</h2>" in caught.value.path().read_text(encoding="utf-8")
    page.reload()
    expect(page.get_by_label("Il tuo problema")).to_have_value("y(n) = 0,5 y(n-1) + x(n)\nx(n) = u(n)", timeout=60_000)


def test_an_open_question_with_a_picture_goes_from_its_box_to_the_report(lab, tmp_path):
    page, address, folder = lab
    Image.new("RGB", (123, 45)).save(tmp_path / "schema.png")
    exercise = '[[exercise]]\nid = "1"\nkind = "open"\npoints = 5\nstatement = "Dimostra. ![schema](schema.png)"'
    (sheet := tmp_path / "aperta.toml").write_text(f'format = 1\ntitle = "Prova"\n{exercise}', encoding="utf-8")
    assert main(["assign", str(sheet), "-o", str(folder / "aperta")]) == 0
    panel = open_notebook(page, address, "aperta/aperta.ipynb")
    panel.get_by_role("button", name="Esegui il codice").click()
    box(panel, "1").get_by_role("textbox").press_sequentially("Pongo $m = n - k$\ne sommo")
    expect(box(panel, "1").locator(".zc-reading math")).to_have_attribute("alttext", "m = n - k")
    expect(panel.get_by_alt_text("schema")).to_have_js_property("naturalWidth", 123)
    page.keyboard.press("Control+Enter")
    expect(box(panel, "1")).to_contain_text("La valuta il docente")
    page.wait_for_function("!jupyterapp.shell.currentWidget.context.model.dirty")
    assert main(["grade", str(folder / "aperta/aperta.ipynb"), "-o", str(tmp_path / "voti"), f"--sheet={sheet}"]) == 0
    assert "</math>\ne sommo" in (tmp_path / "voti/rapporto.html").read_text(encoding="utf-8")
