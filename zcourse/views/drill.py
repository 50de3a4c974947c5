"""Endless practice: a new problem on request, with boxes for the answer."""

from __future__ import annotations

import random
from typing import Any

import ipywidgets as widgets

from zcourse.errors import ZCourseError
from zcourse.notation.html import MATH_STYLE, to_html
from zcourse.practice import wording
from zcourse.practice.kinds import KINDS
from zcourse.practice.problem import Problem, problem_for
from zcourse.practice.sheets import TIERS, Exercise, bank
from zcourse.scenes.model import Scene
from zcourse.scenes.svg import picture
from zcourse.views.sheet import Page, collected

_INVITATION = "Esegui questa cella per allenarti con problemi sempre nuovi."


def _pool(kind: str | None, tier: str | None) -> list[Exercise]:
    if kind is not None and kind not in KINDS:
        raise ZCourseError(f"Il tipo «{kind}» non esiste. Scegli tra: {', '.join(KINDS)}.")
    if tier is not None and tier not in TIERS:
        raise ZCourseError(f"Il livello «{tier}» non esiste. Scegli tra: {', '.join(TIERS)}.")
    of_kind = [each for each in bank().values() if each.kind == kind or (kind is None and each.kind != "program")]
    # A kind that lacks the tier offers its nearest one.
    gaps = {each: abs(TIERS.index(each.tier) - TIERS.index(tier)) if tier else 0 for each in of_kind}
    return [each for each, gap in gaps.items() if gap == min(gaps.values())]


def _html(markdown: str, scene: Scene | None = None) -> str:
    body = to_html(markdown).replace("<a href=", '<a target="_blank" href=') + (picture(scene) if scene else "")
    return f'<div class="jp-RenderedHTMLCommon zc-drill" style="line-height:1.5;max-width:900px">{body}</div>'


class Drill:
    """A random problem. Use its boxes and buttons, or call `answer`, `solution` and `next`."""

    def __init__(self, kind: str | None, tier: str | None, seed: int | None) -> None:
        _pool(kind, tier)
        self._random = random.Random(seed)
        kinds = [("tutti", ""), *((each.title, name) for name, each in KINDS.items())]
        self._kind = widgets.Dropdown(options=kinds, value=kind or "", description="Tipo")
        self._tier = widgets.Dropdown(
            options=[("tutti", ""), *((each, each) for each in TIERS)], value=tier or "", description="Livello"
        )
        self._question, self._verdict, self._worked = widgets.HTML(), widgets.HTML(), widgets.HTML()
        self._form = widgets.VBox()
        self._boxes: dict[str, widgets.Text] = {}
        self._hints = 0
        buttons = []
        for label, action in (
            ("Controlla", self._check),
            ("Suggerimento", self._hint),
            ("Soluzione", self.solution),
            ("Nuovo problema", self.next),
        ):
            buttons.append(widgets.Button(description=label))
            buttons[-1].on_click(lambda _, action=action: action())
        for menu in (self._kind, self._tier):
            menu.observe(lambda _: self.next(), "value")
        style = widgets.HTML(f"<style>.zc-drill {{{MATH_STYLE}}} .zc-drill svg {{ --zc-ink: currentColor }}</style>")
        rows = [
            widgets.HBox([self._kind, self._tier, style]),
            self._question,
            self._form,
            widgets.HBox(buttons),
            self._verdict,
            self._worked,
        ]
        self._view = widgets.VBox(rows)
        self.next()

    @property
    def statement(self) -> Page:
        """The current question."""
        return Page(self._problem.statement)

    def next(self) -> None:
        """Draw another problem."""
        exercise = self._random.choice(_pool(self._kind.value or None, self._tier.value or None))
        self._problem: Problem = problem_for(exercise, f"allenamento/{self._random.getrandbits(64)}")
        problem, program, self._hints = self._problem, self._problem.program, 0
        text = f"**{exercise.title}** ({exercise.tier})\n\n{problem.statement}"
        if program:
            text += (
                f"\n\nScrivi `def {program.signature}:` in una nuova cella e "
                f"provala con `drill.answer({program.name})`."
            )
        self._question.value = _html(text, problem.task.exhibit)
        self._boxes = {
            name: widgets.Text(
                description=part.label.strip("$"),
                placeholder=part.how,
                continuous_update=False,
                style={"description_width": "9em"},
                layout={"width": "90%"},
            )
            for name, part in problem.parts.items()
            if not program
        }
        for box in self._boxes.values():
            box.observe(lambda _: self._check(), "value")
        self._form.children = list(self._boxes.values())
        self._verdict.value = self._worked.value = ""

    def answer(self, *values: object, **parts: object) -> Page:
        """Check an answer to the current problem."""
        text = wording.verdict(self._problem, self._problem.check(collected(self._problem, values, parts)))
        self._verdict.value = _html(text)
        return Page(text)

    def solution(self) -> Page:
        """The worked solution of the current problem."""
        figure = self._problem.task.figure
        self._worked.value = _html(self._problem.solution, figure() if figure else None)
        return Page(self._problem.solution)

    def _check(self) -> None:
        self.answer(**{name: box.value for name, box in self._boxes.items()})

    def _hint(self) -> None:
        self._hints += 1
        self._worked.value = _html(
            "\n\n".join(self._problem.hints[: self._hints]) or "Questo problema non ha suggerimenti."
        )

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return {**self._view._repr_mimebundle_(**options), "text/plain": _INVITATION}, {"zcourse": {}}
