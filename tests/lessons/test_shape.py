"""Every lesson has the shape that docs/lessons.md describes, and every "Prova tu" a key that is right."""

import json
import re

import pytest

from tests.tutor.sheets.checking import check_marking, is_plain
from tests.tutor.sheets.second_opinions import CHECKS, Variant
from zcourse import ZCourseError
from zcourse.exercises import try_it
from zcourse.files import content
from zcourse.notation.writing.html import to_html
from zcourse.tutor.sheets.format import bank
from zcourse.tutor.sheets.instances import problem_for
from zcourse.tutor.sheets.trials import trial, trials

LESSONS = pytest.mark.parametrize("lesson", range(1, 18), ids="L{:02}".format)
FOLDED = re.compile(r"(?s)<details>.*?</details>")
# Each is another name for something that has one, or a name that stands for something else.
RETIRED = r"\\tau(?![_a-z])|\bf_s\b|\bx_c\b|\\omega_c\b|(?<![a-zA-Z\\_])[AM]\(z\)|passa (?:tutto|basso|alto|banda)"


def cells(lesson):
    """Each cell's kind, text and slide type."""
    path = next((content() / "notebooks").glob(f"{lesson:02}_*.ipynb"))
    found = json.loads(path.read_text(encoding="utf-8"))["cells"]
    return [
        (cell["cell_type"], "".join(cell["source"]), cell["metadata"].get("slideshow", {}).get("slide_type"))
        for cell in found
    ]


def prose(lesson):
    return "\n\n".join(text for kind, text, _ in cells(lesson) if kind == "markdown")


def words(text):
    """Those of the main line: not folded, and not in a formula or an address."""
    return len(re.findall(r"[^\W\d_]{2,}", re.sub(r"(?s)\$\$.*?\$\$|\$.*?\$|\]\(.*?\)", "", FOLDED.sub("", text))))


@LESSONS
def test_a_trial_closes_each_main_section(lesson):
    sections = {}
    for kind, text, _ in cells(lesson)[2:]:
        if kind == "markdown" and (heading := re.match(r"## (.*)", text)):
            section = sections[heading[1]] = []
        assert kind == "code" or "\n## " not in text, "a main section begins a cell"
        section.append(text)
    assert [*sections][-1] == "Riepilogo"
    # A prediction may stand before the demo that tests it.
    last = {name: [text for text in texts if not text.startswith("demos.")][-1] for name, texts in sections.items()}
    assert [name for name, text in last.items() if not text.startswith("try_it(")] == ["Riepilogo"]


@LESSONS
def test_the_first_trial_comes_within_a_third(lesson):
    found = cells(lesson)
    first = next(at for at, (_, text, _) in enumerate(found) if text.startswith("try_it("))
    assert 3 * first <= len(found)
    assert 3 * words("\n\n".join(text for kind, text, _ in found[:first] if kind == "markdown")) <= words(prose(lesson))


@LESSONS
def test_a_lesson_is_one_lecture_with_its_hard_proofs_folded(lesson):
    assert 1200 <= words(prose(lesson)) <= 2600
    assert re.findall(r"<summary>(?!Approfondimento|Risposta)[^<]*", prose(lesson)) == []
    assert all(text.count("<details>") == text.count("</details>") for _, text, _ in cells(lesson))


@LESSONS
def test_examples_are_numbered_and_appear_a_step_at_a_time(lesson):
    numbers = re.findall(r"\*\*Esempio\b ?(\d*)", prose(lesson))
    assert numbers == [str(k) for k in range(1, max(len(numbers), 1) + 1)]
    assert 2 * sum(slide == "fragment" for *_, slide in cells(lesson)) >= 3 * len(numbers)


@pytest.mark.parametrize("lesson", range(19), ids="L{:02}".format)
def test_one_symbol_stands_for_one_thing(lesson):
    asked = [trial(key) for key in trials(lesson)]
    assert re.findall(RETIRED, prose(lesson) + "".join(problem.statement + problem.solution for problem in asked)) == []


@LESSONS
def test_every_trial_is_asked_once_in_order_and_is_marked_rightly(lesson):
    keys = [text[8:-2] for _, text, _ in cells(lesson) if text.startswith("try_it(")]
    assert keys == [*trials(lesson)] == [f"{lesson}.{k}" for k in range(1, len(keys) + 1)]
    headings = re.findall(r"(?m)^#+ (.*)", prose(lesson))
    problems = [trial(key) for key in keys]
    assert 2 * sum(problem.exercise.kind == "choice" for problem in problems) <= len(problems)
    for problem in problems:
        exercise = problem.exercise
        assert exercise.link.partition("#")[2] in headings, exercise.id
        assert problem.hints, exercise.id
        if exercise.kind == "choice":
            assert all(option.get("why") for option in exercise.fields["options"] if not option.get("correct")), (
                exercise.id
            )
        elif exercise.fields.get("quantity") != "formula":  # Those are worked out again in their lesson's tests.
            assert CHECKS[exercise.kind](Variant(problem)), exercise.id
        with problem.judging():
            check_marking(problem)
        assert is_plain(problem.answer), exercise.id
        html = re.sub(r'alttext="[^"]*"', "", to_html(repr(try_it(exercise.id))))
        assert not re.search(r"zc-raw|\$|\\[a-z]|@", html), exercise.id


def test_no_trial_gives_away_an_exercise_of_a_sheet():
    asked = {trial(key).statement: key for lesson in range(18) for key in trials(lesson)}
    set_ = [problem_for(exercise, "") for exercise in bank().values()]
    assert [
        asked[problem.statement] for problem in set_ if problem.statement in asked and not problem.task.exhibit
    ] == []


@pytest.mark.parametrize("key", ["9.99", "0.1", "nove", "", "9" * 5000, "٩.1", None])
def test_an_unknown_trial_is_refused(key):
    with pytest.raises(ZCourseError, match="non c'è un «Prova tu»"):
        try_it(key)
