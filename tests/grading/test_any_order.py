"""Whatever the order of a term's events, a sure mark is the one that a fresh run of the final facts gives."""

import random

import pytest

from tests.grading.term import FORMULAS, PEOPLE, Term, notebook

SHEETS = [
    FORMULAS,
    FORMULAS.replace("points = 4", "points = 6"),
    FORMULAS.replace('"non ha zeri" }', '"non ha zeri", correct = true }'),
]
WORKS = ["", "1", "2", "3", "13", "123"]


class Facts:
    """What has happened, kept apart from the grader: each student's last work, and each line with what it saw."""

    def __init__(self, term, chance):
        self.term, self.chance = term, chance
        self.last, self.on_moodle, self.lines, self.downloads, self.handed = {}, {}, [], [], set()
        self.sheet, self.solutions = FORMULAS, True

    def hand_in(self, student):
        """Work that this student has not handed in before, or None."""
        unused = [wrong for wrong in WORKS if (student, wrong) not in self.handed]
        if unused:
            self.last[student] = self.chance.choice(unused)
            self.handed.add((student, self.last[student]))
        return bool(unused)

    def upload(self):
        for student in self.chance.sample(sorted(PEOPLE), 2):
            if self.hand_in(student):
                self.on_moodle[student] = notebook(student, self.last[student])
        self.downloads.append(self.term.download(self.on_moodle))
        return [self.downloads[-1]]

    def mail(self):
        student = self.chance.choice(sorted(PEOPLE))
        return [self.term.mail(notebook(student, self.last[student]))] if self.hand_in(student) else []

    def regrade(self):
        return [self.chance.choice(self.downloads)]

    def correct(self):
        """The line is written after one run, and read by the next, which may bring new work too."""
        student, target = self.chance.choice(sorted(PEOPLE)), self.chance.choice(["1", "3", "", "bonus"])
        if student in self.last or not target:
            line = f"{PEOPLE[student]};;compito;{target};{self.chance.randrange(1, 4)};"
            self.lines.append((line, student, target, self.last.get(student)))
            self.term.correct(*(line for line, *_ in self.lines))
        return self.chance.choice([list, list, self.mail, self.upload])()

    def retract(self):
        self.lines = [line for line in self.lines if self.is_current(*line[1:])]
        self.term.correct(*(line for line, *_ in self.lines))
        return []

    def mend(self):
        self.sheet = self.chance.choice(SHEETS)
        return [self.term.sheet(self.sheet), "--accept-revision"]

    def switch(self):
        self.solutions = not self.solutions
        return ["--solutions" if self.solutions else "--no-solutions"]

    def is_current(self, student, target, seen):
        """Whether the answers that a line is about are still the ones that it saw."""
        now = self.last.get(student)
        if None in (seen, now) or target in ("", "bonus"):
            return seen == now
        return (target in seen) == (target in now)

    def fresh(self, home):
        term = Term(home)
        term.correct(*(line for line, *about in self.lines if self.is_current(*about)))
        final = term.download({student: notebook(student, wrong) for student, wrong in self.last.items()})
        term.grade(final, term.sheet(self.sheet), term.worksheet(), "--accept-revision")
        return term


@pytest.mark.parametrize("seed", [0, *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(1, 6))])
def test_any_order_of_events_ends_in_the_marks_of_the_final_facts(tmp_path, seed):
    term = Term(tmp_path / "term")
    facts = Facts(term, chance := random.Random(seed))
    term.grade(*facts.upload(), term.sheet(), term.worksheet())
    events = [
        facts.upload,
        facts.mail,
        facts.regrade,
        facts.correct,
        facts.correct,
        facts.mend,
        facts.switch,
        facts.retract,
    ]
    sure = 0
    for step in range(12):
        term.grade(*chance.choice(events)())
        if step % 4 < 3:
            continue
        fresh = facts.fresh(tmp_path / f"fresh{step}")
        rows, wanted = ({row["matricola"]: row for row in each.table()} for each in (term, fresh))
        assert len(rows) == len(term.table()) and rows.keys() == wanted.keys()
        for at, student in enumerate(PEOPLE):
            row, right = rows.get(str(100 + student)), wanted.get(str(100 + student))
            if row and row["stato"] == "ok":
                assert (row["punti"], row["massimo"]) == (right["punti"], right["massimo"])
                assert term.moodle[at] == fresh.moodle[at]
                sure += 1
            else:
                assert term.moodle[at] == ""
                assert not row or "correzioni.csv" in row["stato"], "only a lapsed correction may leave a doubt here"
        assert len(term.table("file.csv")) == len(facts.handed)
        assert ("Svolgimento" in term.feedback) == facts.solutions
    assert sure >= 4
