"""A new student who knows no Python, from the first screen to the file handed in. No cell is run by hand."""

import json
import re
import time
from contextlib import suppress

import pytest
from playwright.sync_api import expect

from tests.browser.lab import TOKEN, alive, command, course, new_page, open_notebook
from tests.browser.slides import FORMULA_FAULTS
from zcourse.cli import main
from zcourse.files import INDEX
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.notebook.finding import read_work
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.instances import problem_of

MATRICOLA = "424242"
NAME = "11_stabilita"
SHEET = f"exercises/{NAME}.ipynb"
AWKWARD = "\"); import os #\\ 'è' \u2028 <img src=x onerror=alert(1)> $&"


@pytest.fixture(scope="module")
def student(browser, tmp_path_factory):
    """One browser and one copy of the course, for tests that go on from each other."""
    folder = tmp_path_factory.mktemp("corso")
    with course(folder) as address:
        context = new_page(browser, viewport={"width": 1366, "height": 768}).context
        context.set_default_timeout(60_000)
        yield context, address, folder
        context.close()


def parts(key, name=NAME, matricola=MATRICOLA):
    return problem_of(ours(name), key, matricola).parts


def box(panel, key):
    return panel.get_by_role("region", name=f"Risposta all'esercizio {key}")


def whole(path):
    """Jupyter saves in place, so a read can catch half a file. One that stays broken still fails."""
    for _ in range(20):
        with suppress(ValueError):
            return json.loads(path.read_text(encoding="utf-8"))
        time.sleep(0.1)
    return json.loads(path.read_text(encoding="utf-8"))


def saved(path):
    """The text answers and the matricola that the grader would find."""
    work = read_work(Notebook.from_json(whole(path)))
    texts = {
        key: [value.value for value in calls[-1].keywords.values() if hasattr(value, "value")]
        for key, calls in work.calls.items()
    }
    return {**texts, "matricola": work.matricola}


def until(page, condition):
    for _ in range(300):
        if condition():
            return
        page.wait_for_timeout(100)
    assert condition()


def graded(path, folder):
    assert main(["grade", str(path), "-o", str(folder)]) == 0
    head, row = (folder / "voti.csv").read_text(encoding="utf-8-sig").splitlines()
    return dict(zip(head.split(";"), row.split(";"), strict=True))


def test_the_first_screen_is_a_home_and_a_lesson_is_live_on_opening(student):
    context, address, folder = student
    page = context.pages[0]
    assert page.request.post(f"{address}/zcourse/page", data="{}").status == 403
    page.goto(f"{address}/?token={TOKEN}")
    home = alive(page, INDEX)
    expect(page.locator("html")).to_have_attribute("lang", re.compile("^it"))
    assert not re.search(r"ImportError|Preparazione|home\(\)", home.inner_text())
    home.get_by_label("La tua matricola").fill("Mario")
    page.keyboard.press("Enter")
    expect(home.get_by_role("alert")).to_contain_text("non sembra una matricola")
    home.get_by_label("La tua matricola").fill(MATRICOLA)
    page.keyboard.press("Enter")
    expect(home).to_contain_text(f"Matricola {MATRICOLA}")

    path = "notebooks/06_poli_e_tempo.ipynb"
    before = (folder / path).read_bytes()
    home.get_by_role("link", name="Lezione: 6.").click()
    lesson = alive(page, path)
    expect(lesson.locator(".jp-RenderedImage img").first).to_have_attribute("alt", re.compile(".{20}"))
    caption = lesson.locator(".zc-caption").first.inner_text()
    lesson.locator(".zc-handle[data-name=pole]").drag_to(lesson.locator(".zc-panel").first, force=True)
    expect(lesson.locator(".zc-caption").first).not_to_have_text(caption, use_inner_text=True)

    # Reading leaves nothing to save, and closing frees the kernel.
    command(page, "application:close")
    expect(home.get_by_role("link", name="Continua: Lezione 6.")).to_be_visible()
    assert (folder / path).read_bytes() == before
    until(
        page,
        lambda: [each["path"] for each in page.request.get(f"{address}/api/sessions?token={TOKEN}").json()] == [INDEX],
    )


def test_answering_wrongly_and_then_rightly(student):
    context, _, folder = student
    page = context.pages[0]
    page.get_by_role("link", name="Esercizi: 11.").click()
    sheet = alive(page, SHEET)
    expect(sheet).to_contain_text(f"Matricola {MATRICOLA}")
    assert not re.search(r"sheet\.(statement|summary)|open_sheet|=\"\"", sheet.inner_text())

    part, answer = parts("11-3")["x"], box(sheet, "11-3")
    field, verdict = answer.get_by_role("textbox", name="h(n)"), answer.locator(".zc-verdict")
    answer.get_by_role("button", name="impulso").click()
    page.keyboard.type("-2")
    expect(field).to_have_value("δ(n-2)")
    expect(answer.locator(".zc-reading math")).to_have_text("δ(n−2)")
    expect(verdict).to_have_text("")
    mistake, value = part.wrong[0]
    for factor in ("", "1 * "):
        field.fill(f"{factor}({part.written(TEXT, value)})")
        expect(verdict).to_have_text("")
        field.press("Enter")
        expect(verdict).to_contain_text(re.compile(f"◐In parte giusta. .*{mistake.name}"))
    wrong = verdict.evaluate("element => getComputedStyle(element).backgroundColor")
    expect(field).to_have_accessible_description(re.compile("Leggo.*In parte giusta", re.S))

    # By keyboard alone: past the symbols, the link to the lesson and "Controlla" to the hints, and on to the solution.
    for key in ("Tab", "Tab", "Tab", "Tab", "Enter"):
        page.keyboard.press(key)
    expect(answer.locator(".zc-hints > *")).to_have_count(1)
    for key in ("Tab", "Tab", "Space"):
        page.keyboard.press(key)
    expect(answer.get_by_role("region", name="Soluzione")).to_contain_text("Risposta.")
    answer.get_by_label("Metodo").select_option("residues")
    expect(answer.get_by_role("region", name="Soluzione")).to_contain_text("somma dei residui")
    answer.get_by_role("button", name="Soluzione").click()

    answer.get_by_role("button", name="Controlla i miei passaggi").click()
    working = answer.get_by_role("region", name="I miei passaggi")
    page.keyboard.type(f"h(n) = {part.key_text}\nh(0) = 77\n<b>quindi</b> 3")
    working.get_by_role("button", name="Controlla le righe").click()
    expect(working.get_by_role("status")).to_have_text("Il primo errore è alla riga 2.")
    expect(working.get_by_role("listitem").last).to_contain_text("<b>quindi</b> 3Non so controllare")

    answer.get_by_role("button", name="Prova tu, a passi").click()
    guide = answer.get_by_role("region", name="Prova tu")
    expect(guide.get_by_role("textbox")).to_be_focused()
    page.keyboard.type("77\n")
    expect(guide.locator(".zc-verdict")).to_contain_text("Sbagliata")
    expect(guide).not_to_contain_text("Sviluppiamo")
    guide.get_by_role("button", name="Mostramelo").click()
    expect(guide.get_by_role("status").first).to_contain_text("La risposta era")
    expect(guide.locator(".zc-prompt")).to_have_text("Qual è la ROC?")
    answer.get_by_role("button", name="Prova tu, a passi").click()
    expect(guide).to_be_hidden()

    field.fill(part.key_text)
    field.press("Enter")
    expect(verdict).to_have_text("✓Giusta.")
    assert verdict.evaluate("element => getComputedStyle(element).backgroundColor") != wrong

    # Leaving a box is enough to have it checked.
    for yes_no in parts("11-1").values():
        group = box(sheet, "11-1").get_by_role("radiogroup", name=yes_no.label)
        group.get_by_label("Sì" if yes_no.key else "No").check()
    for letter in parts("11-4")["choice"].key:
        box(sheet, "11-4").get_by_label(re.compile(rf"^{letter}\)")).check()
    box(sheet, "11-5").get_by_role("textbox").fill(AWKWARD)
    field.focus()
    points = sum(ours(NAME).exercises[key].points for key in ("11-1", "11-3", "11-4"))
    expect(sheet.get_by_text(f"Punteggio: {points} su")).to_have_count(2)
    expect(box(sheet, "11-5")).to_contain_text("Non riesco a leggerla")
    until(page, lambda: saved(folder / SHEET)["11-5"] == [AWKWARD])
    assert not sheet.locator(".zc-view img").count()
    box(sheet, "11-5").get_by_role("textbox").fill("")
    assert page.evaluate(FORMULA_FAULTS) == []


def test_no_answer_is_lost_with_the_kernel_or_the_tab(student):
    context, address, folder = student
    page = context.pages[0]
    field = box(page, "11-5").get_by_role("textbox")
    old = field.get_attribute("id")
    kernel = "jupyterapp.shell.currentWidget.sessionContext.session.kernel"
    page.evaluate(f"void {kernel}.requestExecute({{code: 'import os; os._exit(1)'}})")
    field.fill("123")
    until(page, lambda: saved(folder / SHEET)["11-5"] == ["123"])
    expect(field).not_to_have_attribute("id", old)
    alive(page, SHEET)
    expect(field).to_have_value("123")
    expect(box(page, "11-3").locator(".zc-verdict")).to_have_text("✓Giusta.")
    expect(page.get_by_role("dialog")).to_have_count(0)

    # The tab goes before anything typed can reach the disk.
    key = parts("11-5")["value"].key_text
    page.route("**/api/contents/**", lambda route: None if route.request.method == "PUT" else route.continue_())
    field.fill(key)
    page.close()
    assert saved(folder / SHEET)["11-5"] == ["123"]
    page = context.new_page()
    sheet = open_notebook(page, address, SHEET)
    expect(box(sheet, "11-5").get_by_role("textbox")).to_have_value(key)
    expect(box(sheet, "11-5").locator(".zc-verdict")).to_have_text("✓Giusta.")
    expect(box(sheet, "11-4").locator("input:checked")).to_have_count(len(parts("11-4")["choice"].key))
    until(page, lambda: saved(folder / SHEET)["11-5"] == [key])


def test_a_second_tab_adds_to_the_first_and_the_grader_gives_the_mark_shown(student, tmp_path):
    context, address, folder = student
    page, other = context.pages[0], context.new_page()
    second = open_notebook(other, address, SHEET)
    part = next(iter(parts("11-2").values()))
    box(second, "11-2").get_by_role("radiogroup", name=part.label).get_by_label("Sì" if part.key else "No").check()
    until(other, lambda: any(saved(folder / SHEET)["11-2"]))
    other.close()
    page.evaluate("dispatchEvent(new Event('focus'))")  # A headless window never loses the focus, nor regains it.
    expect(box(page, "11-2").locator("input:checked")).to_have_count(1)
    sheet = alive(page, SHEET)

    sheet.get_by_role("button", name="Consegna", exact=True).click()
    expect(sheet.get_by_role("group", name="Consegna")).to_contain_text("completa: 11-2, 11-6")
    shown = re.search(r"Punteggio: (\S+) su", sheet.locator(".zc-total").inner_text())[1]
    with page.expect_download() as download:
        sheet.get_by_role("button", name="Scarica lo stesso").click()
    assert download.value.suggested_filename == f"consegna_{NAME}_{MATRICOLA}.ipynb"
    download.value.save_as(handed := tmp_path / download.value.suggested_filename)
    row = graded(handed, tmp_path / "voti")
    assert (row["matricola"], row["punti"], row["stato"]) == (MATRICOLA, shown, "ok")
    assert shown == "13"

    sheet.get_by_role("link", name="Indice").click()
    home = alive(page, INDEX)
    expect(home.locator(".zc-tiles li").filter(has_text="11. Stabilità")).to_contain_text(f"{shown} su")
    expect(home.get_by_role("link", name="Continua: Foglio 11")).to_be_visible()
    mistake = parts("11-3")["x"].wrong[0][0]
    expect(home.locator(".zc-mistakes")).to_contain_text(f"{mistake.name} (2 volte)")
    home.get_by_role("button", name=f"Allenati su questo: {mistake.name}").click()
    home.locator(".zc-drill").get_by_role("textbox").fill("δ(n+9)")
    page.keyboard.press("Enter")
    expect(home.locator(".zc-drill")).to_contain_text("Giusti al primo colpo: 0 su 1")


def test_a_mock_exam(student, tmp_path):
    context, address, folder = student
    page, path = context.pages[0], "exercises/esame_1.ipynb"
    page.get_by_role("link", name="Apri: Simulazione d'esame 1").click()
    exam = alive(page, path)
    expect(exam.get_by_text("Il testo compare quando cominci")).to_have_count(3)
    exam.get_by_role("button", name="Comincia la prova").click()
    expect(exam.get_by_role("timer")).to_have_text(re.compile(r"1:5\d:\d\d"))
    answer = box(exam, "E1-8")
    answer.get_by_role("textbox", name="h(n)").fill(parts("E1-8", "esame_1")["c"].key_text)
    page.keyboard.press("Enter")
    expect(answer).to_contain_text("●Registrata.")
    assert not re.search("Giusta|Suggerimento|Soluzion|Punteggio", exam.inner_text())

    command(page, "kernelmenu:shutdown")
    expect(exam).to_contain_text("in pausa")
    exam.get_by_role("heading").first.click()
    exam = alive(page, path)
    exam.get_by_role("button", name="Consegna la prova").last.click()
    exam.get_by_role("button", name="Conferma").click()
    expect(exam.locator(".zc-total")).to_have_text("Voto: 4 su 30, non sufficiente.")
    expect(answer).to_contain_text("✓Giusta.")
    expect(answer.get_by_role("textbox").first).not_to_be_editable()
    answer.get_by_role("button", name="Soluzione").click()
    expect(answer).to_contain_text("Risposta.")

    exam.get_by_role("button", name="Riprova con numeri nuovi").click()
    exam.get_by_role("button", name="Conferma").click()
    expect(exam.get_by_role("button", name="Comincia la prova")).to_be_visible()
    now = saved(folder / path)
    assert set(now["E1-8"]) == {""}
    assert re.fullmatch(rf"{MATRICOLA} prova \d+", now["matricola"])
    assert graded(folder / "prove_svolte", tmp_path)["punti"] == "4"

    # Page after page, only a few kernels stay; one that was stopped comes back when its page does.
    for other in ("notebooks/risolutore.ipynb", "exercises/esame_2.ipynb", SHEET):
        command(page, "docmanager:open", {"path": other})
        alive(page, other)
        until(page, lambda: len(page.request.get(f"{address}/api/kernels?token={TOKEN}").json()) <= 3)
    box(page, "11-3").get_by_role("button", name="Suggerimento").click()
    expect(box(page, "11-3").locator(".zc-hints > *")).to_have_count(1)
