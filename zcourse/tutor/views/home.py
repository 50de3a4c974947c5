"""The student's home: the matricola, where to go on, each sheet's progress, and the mistakes that keep recurring."""

from __future__ import annotations

import re
from collections.abc import Sequence

from zcourse.errors import ZCourseError
from zcourse.tutor.answers.mistakes import known
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.progress import drills, standing
from zcourse.tutor.progress.record import Progress
from zcourse.tutor.sheets import wording
from zcourse.tutor.sheets.format import Sheet, our_names, ours
from zcourse.tutor.views import handing
from zcourse.tutor.views.desk import Desk
from zcourse.tutor.views.drill import DrillView
from zcourse.tutor.views.fields import inline
from zcourse.tutor.views.heading import entered_matricola
from zcourse.tutor.views.tutor_view import TutorView
from zcourse.widgets.view import Event, State

_MISTAKES_SHOWN = 5


def _page(sheet: Sheet) -> str:
    return f"exercises/{sheet.id}.ipynb"


def _topic(sheet: Sheet) -> str:
    return re.sub(r"^Foglio ", "", sheet.title)


class Home(TutorView):
    """The view on the index. Scores come from the stored sheets, so a lost or damaged record cannot make them wrong."""

    module = "home"

    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self._desk, self._error, self._drills = desk, "", 0
        self._review: State | None = None
        self._drill: DrillView | None = None
        self._aim = ""
        self._read_sheets()

    def _read_sheets(self) -> None:
        progress = self._desk.memory.read()
        self._tiles: dict[str, State] = {name: self._tile(ours(name), progress) for name in our_names()}

    def _tile(self, sheet: Sheet, progress: Progress) -> State:
        stored = self._desk.saved(_page(sheet))
        sheet = standing.as_stored(sheet, stored.notebook) if stored else sheet
        found = standing.standing(sheet, stored.notebook if stored else Notebook(), progress)
        phase = standing.phase(sheet, found.matricola, progress, bool(found.verdicts))
        verdicts = standing.completed(sheet, found.verdicts)
        points = 0 if phase == "running" else found.points
        said = f"{wording.number(points)} su {wording.points(sheet.points)}"
        if not stored:
            said = "il file manca o non si legge"
        elif phase == "running":
            said = "prova in corso"
        elif not found.verdicts and phase != "over":
            said = "da cominciare"
        elif any(verdict.has("pending") for verdict in verdicts.values()):
            said += ", più il codice da eseguire"
        # Programs must not hold back a student who knows no Python.
        is_right = all(
            verdicts[key].is_all("right") for key, exercise in sheet.exercises.items() if exercise.kind != "program"
        )
        return {
            "id": sheet.id,
            "title": _topic(sheet),
            "lesson": f"../notebooks/{sheet.lesson}.ipynb" if sheet.lesson else "",
            "sheet": f"../{_page(sheet)}",
            "share": points / sheet.points,
            "said": said,
            "answered": bool(found.verdicts) and phase != "running",
            "finished": phase == "over" or (phase == "open" and is_right),
        }

    def _onward(self, progress: Progress) -> State:
        """Where "Continua" leads: the page last seen or, after a finished sheet, what follows it."""
        folder, _, name = progress.last.removesuffix(".ipynb").partition("/")
        tiles = list(self._tiles.values())
        if name not in self._tiles:
            begun = [tile for tile in tiles if tile["answered"]]
            if not begun:
                return {"label": "Comincia", "where": f"Lezione {tiles[0]['title']}", "href": tiles[0]["lesson"]}
            folder, name = "exercises", begun[-1]["id"]
        tile = self._tiles[name]
        if folder == "exercises" and tile["finished"]:
            at = tiles.index(tile)
            tile = next((other for other in (*tiles[at:], *tiles[:at]) if not other["finished"]), tile)
            folder = "exercises" if tile["answered"] else "notebooks"
        if folder == "notebooks" and tile["lesson"]:
            return {"label": "Continua", "where": f"Lezione {tile['title']}", "href": tile["lesson"]}
        return {"label": "Continua", "where": ours(tile["id"]).title, "href": tile["sheet"]}

    def _reached(self, progress: Progress) -> set[int]:
        answered = {int(name[:2]) for name, tile in self._tiles.items() if tile["answered"] and tile["lesson"]}
        return (answered | set(progress.lessons)) & set(drills.lessons().values())

    def state(self) -> State:
        progress = self._desk.memory.read()
        advice = {mistake.name: mistake.advice for mistake in known().values()}
        mistakes = [
            {
                "name": name,
                "count": lapse.count,
                "advice": inline(advice.get(name, "")),
                "lesson": inline(wording.lesson_link(lapse.link)) if lapse.link else "",
                "drill": bool(drills.aimed_at(name, lapse, ())),
            }
            for name, lapse in list(progress.recurring.items())[:_MISTAKES_SHOWN]
        ]
        return {
            "matricola": progress.matricola,
            "error": self._error,
            "notices": list(filter(None, [self._desk.memory.trouble])),
            "onward": self._onward(progress),
            "tiles": list(self._tiles.values()),
            "mistakes": mistakes,
            "canDrill": bool(self._reached(progress)),
            "drill": self._drill and {**self._drill.state(), "round": self._drills, "aim": self._aim},
            "review": self._review,
        }

    def _start_drill(self, aim: str) -> None:
        progress = self._desk.memory.read()
        reached = self._reached(progress)
        lapse = progress.mistakes.get(aim)
        if exercises := drills.aimed_at(aim, lapse, reached) if lapse else drills.within(reached):
            self._drill, self._aim = DrillView(exercises, self._desk, aim=aim), aim
            self._drills += 1

    def _take(self, event: Event) -> None:
        kind, value = event["kind"], event.get("value", "")
        if "round" in event:
            if self._drill and event["round"] == self._drills:
                self._drill.receive([event])
        elif kind == "matricola":
            self._error, matricola = "", entered_matricola(value)
            with self._desk.memory.editing() as progress:
                progress.enrol(matricola)
        elif kind == "refresh":
            self._review = None
            self._read_sheets()
        elif kind == "drill":
            self._start_drill(value)
        elif kind == "review":
            self._review = handing.review(ours(value), self._desk, _page(ours(value)))
        elif kind == "download":
            handing.give(self, ours(value), self._desk, _page(ours(value)))

    def receive(self, events: Sequence[Event]) -> None:
        for event in events:
            try:
                self._take(event)
            except ZCourseError as refusal:
                self._error = str(refusal)
        self.changed()
