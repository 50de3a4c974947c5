"""Worked solutions, in Italian: one file for each method, or family of methods.

A *problem* is a value that holds the data as they were posed, such as `problems.GivenTransform`. A `choice.Method` is
a name, a title, the lesson that teaches it, a function that yields the `Step`s for a problem, and a test of whether it
applies. Each task has a list of methods, such as `inversion.METHODS`. `choice.solved(methods, problem)` works those
that apply and returns the shortest, or the one that was named.

The engine finds the results; a method shows how a student would reach them. It writes with the problem's `pen.Pen`,
called `w` everywhere: `w(value)` is a value's LaTeX in the problem's own notation, and `w.step(...)` makes a step.

To add a method:

1. Write the function that yields its steps. `factoring`, `roc_reasons`, `guided_questions` and `checks` hold the
   steps and questions that many methods share.

       def _by_sum(problem: GivenTransform) -> Iterator[Step]:
           w, total = problem.w, problem.X.ratio(ONE)
           literal = w.at(problem.X.whole, ONE)
           yield w.step("Poniamo $z = 1$.", "X(1)", literal, w(total), asks=how_much("X(1)", total), gives="value")

2. Add `Method("sum", "somma dei campioni", 1, _by_sum, applies)` to the list of its task.
3. Name it in `docs/methods.md`. `tests/steps` then evaluates its equalities on each test problem that it applies to.
"""
