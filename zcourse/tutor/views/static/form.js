// One problem's fields, with its hints, its solution and the guided way through it.
import { action, fill, make, say } from "./base.js";
import { fieldSet } from "./fields.js";
import { guidePanel } from "./guide.js";
import { workingPanel } from "./working.js";

/** `more` are further buttons; the other options are those of `fieldSet`. */
export function answerForm(first, { more = [], ...options }) {
  const { post } = options, fields = fieldSet(first.parts, options), guide = guidePanel(post), working = workingPanel(post);
  const checker = action("", fields.check, "zc-main"), guider = action("Prova tu, a passi", () => post({ kind: "guide" }));
  const hinter = action("", () => post({ kind: "hint" })), solver = action("Soluzione", () => post({ kind: "solution" }));
  const score = make("span", { className: "zc-score zc-quiet" });
  const hints = make("div", { className: "zc-hints", ariaLive: "polite" });
  const method = make("select", { onchange: () => post({ kind: "method", value: method.value }) }), worked = make("div");
  const methods = make("div", { className: "zc-controls" }, make("label", {}, "Metodo", method));
  const solution = make("div", { className: "zc-solution", role: "region", ariaLabel: "Soluzione" }, methods, worked);
  const buttons = make("div", { className: "zc-controls" }, checker, hinter, working.opener, solver, guider, ...more, score);
  const element = make("div", { className: "zc-form" }, fields.element, buttons, hints, working.element, guide.element, solution);
  function show(now, locked = false) {
    fields.show(now.parts, locked);
    checker.hidden = locked || now.parts.every((part) => part.control === "none");
    say(checker, now.helping ? "Controlla" : "Registra");
    hinter.hidden = !now.hintCount;
    hinter.ariaDisabled = now.hints.length === now.hintCount;
    say(hinter, now.hintCount > 1 ? `Suggerimento ${Math.min(now.hints.length + 1, now.hintCount)} di ${now.hintCount}` : "Suggerimento");
    if (now.hints.length < hints.children.length) hints.replaceChildren();
    hints.append(...now.hints.slice(hints.children.length).map((html) => make("div", { className: "zc-notice", innerHTML: html })));
    [solver.hidden, solver.ariaExpanded, solution.hidden] = [!now.solving, Boolean(now.solution), !now.solution];
    [guider.hidden, guider.ariaExpanded] = [!now.canGuide, Boolean(now.guide)];
    guide.show(now.guide);
    working.show(now.working);
    methods.hidden = now.methods.length < 2;
    if (method.length !== now.methods.length) method.replaceChildren(...now.methods.map(([name, title]) => new Option(title, name, false, name === now.method)));
    fill(worked, now.solution);
    say(score, now.score);
  }
  return { element, show, check: fields.check, isUnchecked: fields.isUnchecked };
}
