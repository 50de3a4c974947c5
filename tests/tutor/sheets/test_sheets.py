"""An instructor's sheet: reading it, and saying where it is wrong."""

import re

import pytest

from zcourse import ZCourseError
from zcourse.cli import main
from zcourse.tutor.kinds.templates import prose
from zcourse.tutor.sheets import format as sheets
from zcourse.tutor.sheets import packing
from zcourse.tutor.sheets.instances import problem_of, proofread
from zcourse.tutor.sheets.lint import oversights

SHEET = """format = 1
title = "Stabilità: verifica"

[[exercise]]
id = "uno"
kind = "inverse"
points = 3
X = "z/(z - @a)"
roc = "causale"
hints = ["Guarda la tabella."]
parameters = { a = ["1/2", 0.25, 3] }

[[exercise]]
use = "06-4"
points = 5
"""


def loaded(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "verifica.toml"
    path.write_bytes(text.encode(encoding))
    sheet = sheets.load(path)
    proofread(sheet)
    return sheet


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
def test_a_sheet_saved_by_notepad(tmp_path, encoding):
    sheet = loaded(tmp_path, SHEET.replace("\n", "\r\n"), encoding)
    assert (sheet.id, sheet.title, sheet.points, list(sheet.exercises)) == (
        "verifica",
        "Stabilità: verifica",
        8,
        ["uno", "06-4"],
    )
    assert sheet.revision == loaded(tmp_path, SHEET).revision


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("format = 1", "format = 2", "format.*aggiornala"),
        ("roc =", "rok =", "«uno», campo «rok»: non esiste"),
        ('roc = "causale"', "", "«uno», campo «roc»: manca"),
        ("points = 3", 'points = "3"', "«uno», campo «points»: deve essere un numero"),
        ("points = 3", "points = 2,5", "riga 7 .esercizio «uno».*punto"),
        ('"inverse"', "“inverse”", "virgolette dritte"),
        ('"inverse"', '"inversa"', "«uno», campo «kind»"),
        ("@a)", "@a", "«uno».*campo «X»: Questa parentesi"),
        ("@a)", "@b)", "«uno».*campo «X»: @b non è un parametro"),
        ('"causale"', '"|z|>1"', r"«uno» \(con a = 3\), campo «roc».*polo z = 3"),  # only one variant is broken
        ("Guarda la tabella.", "@{1/0}", "«uno».*campo «hints»"),
        ("points = 3", 'points = 3\nrequire = ["@a > 9"]', "«uno», campo «require»"),
        ('"06-4"', '"99-9"', "«99-9», campo «use»"),
        ('"uno"', '"06-4"', "«06-4», campo «id»: è già usato"),
    ],
)
def test_a_mistake_is_reported_with_its_exercise_and_field(tmp_path, old, new, message):
    with pytest.raises(ZCourseError, match=message):
        loaded(tmp_path, SHEET.replace(old, new))


def test_the_revision_follows_the_keys_and_not_the_wording(tmp_path):
    revision = loaded(tmp_path, SHEET).revision
    assert loaded(tmp_path, SHEET.replace("Guarda", "Usa")).revision == revision
    assert loaded(tmp_path, SHEET.replace("0.25", "0.75")).revision != revision


def test_a_matricola_is_one_student_however_it_is_typed():
    sheet = sheets.ours("09_fratti_semplici")
    assert problem_of(sheet, "09-3", " 0012345 ") is problem_of(sheet, "09-3", 12345)
    assert len({problem_of(sheet, "09-3", number).values for number in range(1, 300)}) == 30


@pytest.mark.parametrize("name", sheets.our_names())
def test_a_packed_sheet_without_feedback_asks_the_same_and_holds_no_key(name):
    untimed = {key: value for key, value in sheets.ours(name).as_table().items() if key != "minutes"}
    sheet = sheets.from_table(untimed | {"feedback": False}, name)
    carried = packing.unpack(packing.pack(sheet), name)
    for key, exercise in carried.exercises.items():
        assert problem_of(carried, key, "77").statement == problem_of(sheet, key, "77").statement
        assert not exercise.fields.keys() & {"hints", "solution", "mistakes"}
        assert "def " not in exercise.fields.get("reference", "")


@pytest.mark.parametrize(
    ("old", "new", "message", "is_grave"),
    [
        (
            'parameters = { a = ["1/2", 0.25, 3] }',
            '[exercise.parameters]\na = [2]\nrequire = ["@a > 1"]',
            "«uno», campo «require».*sopra",
            True,
        ),
        ('["1/2", 0.25, 3]', "[0,5, 0,25]", "«uno», parametro «a».*0.5", True),
        ('["1/2", 0.25, 3]', "[0,5,0,25]", "0.5", True),
        ('["1/2", 0.25, 3]', "[1,5, 2,5]", "1.5", False),
        ("Guarda la tabella.", r"$\frac12$", r"«uno», campo «hints».*\\frac.*tre apici", True),
        ("Guarda la tabella.", r"$a \neq 0$", r"\\neq", True),
        ("Guarda la tabella.", r"$2 \times 3$", r"\\times", True),
        ("Guarda la tabella.", "Vale $a", "non finisce", False),
        ("- @a", "- 2", "«a» non è mai usato", False),
        ("points = 3", 'points = 3\nlink = "9_fratti"', "non esiste", False),
    ],
)
def test_a_slip_is_named_with_its_place_and_its_mend(tmp_path, old, new, message, is_grave):
    (path := tmp_path / "verifica.toml").write_text(SHEET.replace(old, new), encoding="utf-8")
    (slip,) = oversights(sheets.load(path))
    assert (bool(re.search(message, slip.text)), slip.is_grave) == (True, is_grave)
    assert not is_grave or main(["assign", str(path), "-o", str(tmp_path / "out")]) == 1
    assert not (tmp_path / "out").exists()


def test_sound_sheets_have_no_slip(tmp_path):
    compact = loaded(tmp_path, SHEET.replace('["1/2", 0.25, 3]', "[2,3,4]").replace("Guarda", r"Uno.\ne poi\tguarda"))
    assert [slip.text for sheet in (compact, *map(sheets.ours, sheets.our_names())) for slip in oversights(sheet)] == []


def test_an_apostrophe_and_a_label(tmp_path):
    with pytest.raises(ZCourseError, match=r"apostrofo.*tre apici"):
        loaded(tmp_path, SHEET.replace('"Guarda la tabella."', r"'Usa l'altra $\frac12$'"))
    plain, labelled = (loaded(tmp_path, SHEET.replace('"z/', f'"{label}z/')) for label in ("", "X(z) = "))
    assert problem_of(labelled, "uno", "").statement == problem_of(plain, "uno", "").statement


@pytest.mark.parametrize(
    ("text", "a", "shown"),
    [
        ("$2 @a$", "3", r"$2 \cdot 3$"),
        ("$@a @a$", "3", r"$3 \cdot 3$"),
        ("$@a 2^n$", "3", r"$3 \cdot  2^n$"),
        ("$2@a$", "1/2", r"$2\cdot \frac{1}{2}$"),
        ("$2 @a$", "-3", r"$2 \left(-3\right)$"),
        ("$z - @a$", "-3", r"$z - \left(-3\right)$"),
        ("$@a^n$", "-3", r"$\left(-3\right)^n$"),
        ("$@a^n$", "1/2", r"$\left(\frac{1}{2}\right)^n$"),
        ("$z^@a$", "12", "$z^{12}$"),
        ("$@a z$", "1 + j", r"$\left(1 + j\right) z$"),
        ("$p = @a$, e $@a z$", "-3", "$p = -3$, e $-3 z$"),
        ("Vale @a.", "1/2", r"Vale $\frac{1}{2}$."),
    ],
)
def test_a_parameter_in_prose_does_not_merge_with_its_neighbours(text, a, shown):
    assert prose(text, {"a": a}) == shown
