"""An unexpected error on one answer is a doubt on that exercise, and the rest of the submission is marked."""

import pytest

from tests.grading.classes import answered, folder, grades, worksheet
from zcourse.grading import marking, other_variants, programs, workers
from zcourse.tutor.answers.failures import FailureWarning
from zcourse.tutor.answers.sequence_part import SequencePart
from zcourse.tutor.sheets import wording


@pytest.mark.parametrize(
    ("owner", "name", "concerns", "exercise", "points"),
    [
        (SequencePart, "_readings", None, "2", "22"),
        (SequencePart, "diagnosis", None, "2", "22"),
        (marking, "attempts", lambda work, problem: problem.exercise.id == "1", "1", "14"),
        (programs, "outcome_of", None, "4", "12"),
        (other_variants, "_variants", None, "2", "22"),
        (wording, "explanation", lambda problem, *_: problem.exercise.id == "3", "3", "22"),
        (marking, "_solution", lambda problem, _: problem.exercise.id == "1", "1", "22"),
    ],
)
def test_it_is_held_back_until_a_correction(
    grade, own, given, tmp_path, monkeypatch, owner, name, concerns, exercise, points
):
    sound = getattr(owner, name)

    def broken(*arguments):
        if concerns and not concerns(*arguments):
            return sound(*arguments)
        raise StopIteration

    monkeypatch.setattr(owner, name, broken)
    # Workers that are spawned, not forked, would not have the fault.
    monkeypatch.setattr(workers, "marked", lambda jobs, settings: [marking.mark(job, settings) for job in jobs])
    notebook = answered(900001, e2='sheet.answer("2", x="77^n u(n)")')
    files = {f"{folder('Anna Rossi', 1)}/compito.ipynb": notebook}
    flags = own, given("worksheet", "moodle.csv", worksheet([(1, "Anna Rossi", "900001", "", "30,00")]))
    with pytest.warns(FailureWarning, match="StopIteration"):
        (row,) = grade(files, *flags, "--unsafe-run-code")
    doubt = f"errore imprevisto del correttore sulla risposta a {exercise}: la colpa è nostra"
    assert (row["punti"], row["stato"]) == (points, f"da controllare: {doubt}")
    assert grades(grade.read("valutazioni_moodle.csv")) == [""]
    assert doubt in grade.feedback() and "Punteggio provvisorio" in grade.feedback()
    assert f"900001;compito;es. {exercise};" in grade.read("rapporto.html")

    lines = f"matricola;foglio;esercizio;punti\n900001;compito;es. {exercise};1\n"
    (tmp_path / "out/correzioni.csv").write_text(lines, encoding="utf-8")
    with pytest.warns(FailureWarning):
        (row,) = grade(files, *flags, "--unsafe-run-code")
    assert row["stato"] == "ok"
    assert grades(grade.read("valutazioni_moodle.csv")) == [f"{row['punti']},00"]
