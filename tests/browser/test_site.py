"""The live site, from a plain host, in a Chromium that can reach nothing else."""

import json
import re
import shutil
import zlib
from functools import cache
from html import unescape
from pathlib import Path
from urllib.parse import quote

import pytest
from playwright.sync_api import expect

from tests.browser.hosting import SIDEWAYS, awake, hosted
from tests.browser.lab import new_page
from tests.hosts.site.student import INDEX, MATRICOLA, NAME, ROOT, graded, keys
from tests.hosts.site.tab import Tab
from zcourse.cli import main
from zcourse.gallery.catalog import DEMOS
from zcourse.notation.writing.style import TEXT
from zcourse.tutor.sheets.format import our_names, ours
from zcourse.tutor.sheets.instances import problem_of
from zcourse.tutor.sheets.trials import trial
from zcourse.tutor.views.solver import EXAMPLES

PHONE = {"viewport": {"width": 390, "height": 760}, "has_touch": True, "is_mobile": True}
SHEET = f"exercises/{NAME}.html"
MARKUP = '<img src=x onerror="document.title=\'preso\'"> "); import os #è'
REPLAY = """async (requests) => {
  globalThis.replayer ??= new Worker(`${document.body.dataset.app}/worker.js`, { type: "module" });
  const replies = [];
  for (const request of requests) {
    replies.push(await new Promise((resolve, reject) => {
      replayer.onmessage = ({ data: { failure, reply } }) => (failure ? reject(failure) : reply && resolve(reply));
      replayer.postMessage(request);
    }));
  }
  return replies;
}"""


@pytest.fixture(scope="module", autouse=True)
def compress_once():
    """Both exports compress the same Pyodide and libraries, which takes a quarter of their time."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(zlib, "compress", cache(zlib.compress))
        yield


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sito")
    options = ["--solutions", "--sheet", str(ROOT / "docs/esempio/verifica.toml")]
    assert main(["export", "--live", "-o", str(folder), *options]) == 0
    return folder


@pytest.fixture
def host(site):
    with hosted(site) as server:
        yield server


@pytest.fixture
def device(browser):
    """Makes a phone with storage of its own. No page may raise an error, or ask another host for anything."""
    pages, faults = [], []

    def make(**options):
        pages.append(page := new_page(browser, **PHONE | options))
        page.on("pageerror", lambda error: faults.append(error))
        page.context.on(
            "request",
            lambda asked: re.match(r"(?:blob:)?http://127\.0\.0\.1:|data:", asked.url) or faults.append(asked.url),
        )
        page.on("console", lambda said: "Content Security Policy" in said.text and faults.append(said.text))
        return page

    yield make
    for page in pages:
        page.context.close()
    assert faults == []


def box(page, key):
    return page.get_by_role("region", name=f"Risposta all'esercizio {key}")


def answer(page, key, text):
    box(page, key).get_by_role("textbox").first.fill(text)
    box(page, key).get_by_role("button", name="Controlla", exact=True).tap()
    return box(page, key).locator(".zc-verdict").first


def enrol(page):
    page.get_by_label("La tua matricola").fill(MATRICOLA)
    page.get_by_role("button", name="Conferma").tap()
    expect(page.locator("main")).to_contain_text(f"Matricola {MATRICOLA}")


def handed_in(page):
    page.get_by_role("button", name="Consegna", exact=True).tap()
    with page.expect_download() as download:
        page.get_by_role("button", name="Scarica lo stesso").tap()
    assert download.value.suggested_filename == f"consegna_{NAME}_{MATRICOLA}.ipynb"
    return Path(download.value.path()).read_bytes()


def comparable(reply):
    """Without the clock, a picture's coordinates and a sound's samples: two hosts' sines differ in the last bit."""
    sizes = [(each["message"], [*map(len, each["buffers"])]) for each in reply["messages"]]
    text = json.dumps({**reply, "written": sorted(reply["written"]), "messages": sizes}, ensure_ascii=False, indent=0)
    text = re.sub(r"(?s)<svg.*?</svg>|\"markup\": .*?\n", lambda found: re.sub(r"[-\d. ML]+", "0", found[0]), text)
    return re.sub(r"(?m)(?:^|(?<=: ))-?\d+\.\d+(?:e-?\d+)?(?=,?$)", lambda found: f"{float(found[0]) + 1e-9:.5f}", text)


def differences(page, tab):
    """Has the site's worker answer all that the native tab has asked since last time."""
    found = []
    for (request, native), reply in zip(
        tab.exchanges, page.evaluate(REPLAY, [each for each, _ in tab.exchanges]), strict=True
    ):
        ours_, theirs = comparable(native), comparable(json.loads(reply))
        if ours_ != theirs:
            at = next(at for at, pair in enumerate(zip(ours_, theirs, strict=False)) if pair[0] != pair[1])
            found.append((tab.page, request[:150], *(each[max(0, at - 150) : at + 100] for each in (ours_, theirs))))
    tab.exchanges.clear()
    return found


@pytest.fixture
def bare(host, device):
    """A page of the site's origin that starts no Python of its own."""
    page = device()
    page.goto(f"{host.address}zcourse-sito.json")
    app = re.search(r'data-app="(.*?)"', page.request.get(host.address).text())[1]
    page.evaluate("(app) => { document.body.dataset.app = app; }", app)
    return page


def slips(problem):
    """A known wrong answer for each part that has one."""
    with problem.judging():
        return {
            name: part.written(TEXT, part.wrong[0][1]) if part.wrong else "7" for name, part in problem.parts.items()
        }


def test_every_statement_verdict_hint_and_solution_is_the_native_one(bare):
    tab, found, judged = Tab({"progress.json": json.dumps({"format": 1, "matricola": MATRICOLA})}), [], set()
    for name in our_names():
        sheet, heading = ours(name), tab.open(f"exercises/{name}.ipynb")
        if sheet.minutes:
            tab.post(heading, {"kind": "begin", "value": False})
        for key, exercise in sheet.exercises.items():
            if exercise.kind == "program":
                assert "serve JupyterLab" in tab.html
                continue
            judged |= {*tab.answer(key, slips(problem_of(sheet, key, MATRICOLA)))}
            assert {*tab.answer(key, keys(key, sheet))} == {"right"}, key
            tab.post(tab.box(key), {"kind": "hint"}, {"kind": "solution"})
            assert tab.state(tab.box(key))["solution"]
            tab.post(tab.box(key), {"kind": "solution"})
        found += differences(bare, tab)
    tab.open(INDEX, "home", "")
    assert found + differences(bare, tab) == []
    assert judged >= {"wrong", "partial"}


def test_a_first_verdict_and_its_solution_take_under_15_megabytes(bare, host):
    tab = Tab()
    tab.open(INDEX, "home", "")
    tab.open(f"exercises/{NAME}.ipynb")
    assert tab.answer("09-3", {"x": "2^n u(n)"}) == ["wrong"]
    tab.post(tab.box("09-3"), {"kind": "solution"})
    assert differences(bare, tab) == []
    assert 5e6 < sum(size for _, size in host.sent) < 14.5e6


def test_every_demo_trial_and_worked_example_is_the_native_one(bare, site):
    tab, found, demos = Tab(), [], set()
    for path in sorted(site.glob("notebooks/[0-9]*.html")):
        slots = re.findall(r'data-live="(\w+)" data-argument="(.*?)"', path.read_text(encoding="utf-8"))
        tab.open(f"notebooks/{path.stem}.ipynb", "solver", "")
        for kind, argument in ((kind, json.loads(unescape(text))) for kind, text in slots):
            view = tab.mount(kind, argument)
            if kind == "demo":
                demos.add(argument[0])
                sounds = [each["name"] for each in tab.state(view)["controls"] if each["kind"] == "sound"]
                tab.post(view, {"kind": "resize", "name": "", "value": 360})
                for name in sounds[:1]:
                    assert tab.post(view, {"kind": "sound", "name": name})["messages"][0]["buffers"]
                continue
            typed = [
                {"kind": "type", "name": name, "value": part.key_text} for name, part in trial(argument).parts.items()
            ]
            tab.post(view, *typed, {"kind": "check"}, {"kind": "solution"})
        found += differences(bare, tab)
    for text in EXAMPLES.values():
        view = tab.open("notebooks/risolutore.ipynb", "solver", text)
        tab.post(view, *({"kind": "work", "name": each["name"]} for each in tab.state(view)["questions"]))
    assert found + differences(bare, tab) == []
    assert demos == {*DEMOS}


def test_from_the_link_to_a_graded_download_and_on_to_another_device(host, device, tmp_path):
    page = device()
    page.goto(host.address)
    enrol(awake(page))
    page.get_by_role("link", name="Lezione: 6.").tap()
    demo = page.locator("[data-live=demo]").first
    demo.scroll_into_view_if_needed()
    caption, pole = demo.locator(".zc-caption").inner_text(), demo.locator(".zc-handle[data-name=pole]")
    pole.drag_to(demo.locator(".zc-panel").first, force=True)
    expect(demo.locator(".zc-caption")).not_to_have_text(caption, use_inner_text=True)
    asked = page.locator("[data-live=trial]").first
    asked.scroll_into_view_if_needed()
    asked.get_by_role("button", name="Soluzione").tap()
    expect(asked.get_by_role("region", name="Soluzione")).to_be_visible()

    page.go_back()
    expect(page.get_by_role("link", name="Continua: Lezione 6.")).to_be_visible()
    page.get_by_role("link", name="Esercizi: 9.").tap()
    expect(answer(page, "09-1", keys("09-1")["X"])).to_have_text("✓Giusta.")
    expect(answer(page, "09-4", MARKUP)).to_contain_text("Non riesco a leggerla")
    expect(answer(page, "09-3", slips(problem_of(ours(NAME), "09-3", MATRICOLA))["x"])).to_contain_text("Ripassa")
    box(page, "09-3").get_by_role("button", name="Soluzione").tap()
    page.locator("[data-live=drill]").scroll_into_view_if_needed()
    page.get_by_role("button", name="Nuovo problema").tap()
    assert page.evaluate(SIDEWAYS) == []
    score = page.locator(".zc-total").inner_text()
    box(page, "09-3").get_by_role("link").first.tap()
    expect(page).to_have_url(re.compile(r"/notebooks/\w+\.html#."))
    page.go_back()
    page.reload()
    expect(box(page, "09-4").get_by_role("textbox").first).to_have_value(MARKUP)
    data = handed_in(page)
    row = graded(data, tmp_path)
    assert (row["matricola"], f"Punteggio: {row['punti']} su 32 punti.") == (MATRICOLA, score)
    packs = [name for name, _ in host.sent if name.startswith("python/")]
    assert len(packs) == len({*packs})

    other = device()
    other.goto(host.address)
    for name, content in (("tesi.pdf", b"%PDF"), ("consegna.ipynb", data)):
        with other.expect_file_chooser() as chooser:
            other.get_by_role("button", name="Carica un foglio").tap()
        chooser.value.set_files({"name": name, "mimeType": "application/octet-stream", "buffer": content})
        expect(other.locator("body")).to_contain_text("Ho caricato" if content is data else "non è un notebook")
    expect(other.locator(".zc-total")).to_have_text(score)
    assert "preso" not in page.title() + other.title()

    other.goto(f"{host.address}exercises/esame_1.html")
    other.get_by_role("button", name="Comincia la prova").tap()
    expect(other.get_by_role("timer")).to_have_text(re.compile(r"\d:\d\d:\d\d"))
    for name in ("Consegna la prova", "Conferma", "Riprova con numeri nuovi", "Conferma"):
        other.locator(".zc-heading").get_by_role("button", name=name).tap()
    expect(other.get_by_role("button", name="Comincia la prova")).to_be_visible()
    other.get_by_role("link", name="Indice").first.tap()
    expect(other.locator(".copies")).to_contain_text(f"consegna_esame_1_{MATRICOLA}.ipynb")
    other.get_by_role("link", name="Verifica sulla trasformata zeta").tap()
    expect(box(other, "antitrasformata").get_by_role("button", name="Registra")).to_be_visible()


def test_a_problem_is_shared_as_a_link_and_stays_text(host, device):
    page, problem = device(), "X(z) = z (z + 1)/((z - 0,5)(z + 2))\n|z| > 2"
    page.goto(f"{host.address}notebooks/risolutore.html#problema={quote(MARKUP)}%E0%A")
    area = page.get_by_label("Il tuo problema")
    expect(area).to_have_value(re.compile(re.escape(MARKUP)))
    expect(page.locator(".zc-solver > .zc-error")).not_to_be_empty()
    area.fill(problem)
    page.get_by_role("button", name="Copia il link").tap()
    link = page.get_by_label("Il link di questo problema").input_value()
    for deep in ("(" * 3000 + "z" + ")" * 3000, "X(z) = " + "1/(1+" * 60 + "z" + ")" * 60):
        page.goto(f"{host.address}notebooks/risolutore.html#problema={quote(deep)}")
        expect(area).to_have_value(deep)
    page.goto(link)
    expect(area).to_have_value(problem)
    page.locator(".zc-questions button").first.tap()
    expect(page.locator(".zc-solution:visible math").first).to_be_visible()
    assert page.title() == "Risolutore"


def test_without_storage_the_student_is_told_first_and_can_still_hand_in(host, device, tmp_path):
    page = device()
    page.add_init_script("Object.defineProperty(window, 'localStorage', { get() { throw new Error('denied'); } })")
    page.goto(host.address + SHEET)
    expect(page.get_by_role("alert").first).to_contain_text("non mi lascia salvare")
    enrol(page)
    expect(answer(page, "09-1", keys("09-1")["X"])).to_have_text("✓Giusta.")
    assert graded(handed_in(page), tmp_path)["punti"] == "2"


def test_what_format_1_stored_opens_whole_and_two_tabs_lose_nothing(host, device):
    page, stored = device(), json.loads((ROOT / "tests/data/site1/storage.json").read_text(encoding="utf-8"))
    page.goto(f"{host.address}zcourse-sito.json")
    page.evaluate("(items) => Object.assign(localStorage, items)", stored)
    page.goto(host.address)
    expect(page.locator(".zc-tiles li").nth(8)).to_contain_text("2 su 32 punti")
    expect(page.locator(".copies")).to_contain_text("consegna_esame_1_424242.ipynb")
    page.get_by_role("link", name="Continua").tap()
    second = page.context.new_page()
    second.goto(host.address + SHEET)
    expect(answer(second, "09-3", keys("09-3")["x"])).to_have_text("✓Giusta.")
    expect(box(page, "09-3").locator(".zc-verdict")).to_have_text("✓Giusta.")
    expect(box(page, "09-1").locator(".zc-verdict")).to_have_text("✓Giusta.")


def test_one_visit_is_enough_offline_and_a_new_export_replaces_the_old(site, device, tmp_path):
    folder = shutil.copytree(site, tmp_path / "sito")
    (folder / "app/mio.txt").write_text("del docente")
    page = device()

    def works_offline(has_solutions):
        page.wait_for_selector("html[data-offline=ready]", state="attached")
        host.is_down = True
        page.goto(f"{host.address}notebooks/17_fir_a_fase_lineare.html")
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth)")
        awake(page).get_by_role("link", name="Risolutore").first.tap()
        page.get_by_role("button", name="Un anello").tap()
        expect(page.locator(".zc-read")).to_contain_text("Ho letto")
        page.goto(host.address + SHEET)
        expect(box(page, "09-1").locator(".zc-verdict")).to_have_text("✓Giusta.")
        expect(box(page, "09-1").get_by_role("button", name="Soluzione")).to_have_count(has_solutions)
        host.is_down = False

    with hosted(folder) as host:
        page.goto(host.address + SHEET)
        enrol(page)
        answer(page, "09-1", keys("09-1")["X"])
        works_offline(has_solutions=1)
        assert main(["export", "--live", "-o", str(folder)]) == 0
        host.sent.clear()
        page.get_by_role("link", name="Indice").first.tap()
        expect(page.locator("main")).to_contain_text("Benvenuto")
        works_offline(has_solutions=0)
        assert [name.partition("-")[0] for name, _ in host.sent if name.startswith("python/")] == ["python/sheets"]
        assert len(page.evaluate("caches.keys()")) == 2
    assert {path.name for path in folder.iterdir()} & {"solutions", "compiti"} == set()
    assert [len([*(folder / each).iterdir()]) for each in ("app", "python")] == [2, 5]
    assert (folder / "app/mio.txt").exists()


def test_every_download_has_its_licence_and_every_link_its_page(site):
    licences = (site / "licenze.html").read_text(encoding="utf-8")
    assert all(each in licences for each in ("Mozilla Public", "PYTHON SOFTWARE", "GNU LESSER", "SymPy Dev", "Ronie"))
    for path in site.rglob("*.html"):
        targets = re.findall(r'(?:href|src|srcset)="(?!https:|data:)([^"#]+)', path.read_text(encoding="utf-8"))
        assert [each for each in targets if not (path.parent / each).is_file()] == [], path.name
