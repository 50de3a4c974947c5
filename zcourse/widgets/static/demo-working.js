// What stands beside a demo's panels: the steps of a solution, or a table.
import { make, say } from "./base.js";

/** Scroll `box`, and not the page, until `item` shows with `ahead` pixels of what follows it. */
function bringIntoBox(box, item, ahead) {
  const [outer, inner] = [box, item].map((element) => element.getBoundingClientRect());
  box.scrollTop += Math.min(inner.top - outer.top, Math.max(0, inner.bottom + ahead - outer.bottom));
}

/** A worked solution. Steps yet to come say what is to be done, and keep their result hidden until they are reached. */
export function blackboard(post, guide) {
  const list = make("ol", { className: "zc-board", tabIndex: 0, ariaLabel: "Passaggi" }), counter = make("span");
  const spoken = make("div", { className: "zc-spoken", ariaLive: "polite" });
  let steps = [], shown = 1;
  function reveal(count) {
    shown = Math.min(steps.length, Math.max(1, count));
    [...list.children].forEach((item, at) => { item.className = at < shown - 1 ? "" : at < shown ? "zc-current" : "zc-coming"; });
    counter.textContent = `Passo ${shown} di ${steps.length}`;
    back.ariaDisabled = shown === 1;
    next.ariaDisabled = all.ariaDisabled = shown === steps.length;
    if (shown) bringIntoBox(list, list.children[shown - 1], 60);
  }
  function go(count) {
    reveal(count);
    spoken.innerHTML = steps[shown - 1];
  }
  const button = (text, target) => make("button", { type: "button", onclick: () => go(target()) }, text);
  const back = button("Indietro", () => shown - 1), next = button("Avanti", () => shown + 1), all = button("Mostra tutto", () => steps.length);
  const guider = make("button", { type: "button", onclick: () => post({ kind: "guide" }) });
  const element = make("div", { className: "zc-steps" }, make("div", { className: "zc-controls" }, back, next, all, guider, counter), list, spoken, guide?.element ?? "");
  element.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by && !list.hidden) { event.preventDefault(); go(shown + by); }
  };
  list.onclick = (event) => {
    const item = event.target.closest(".zc-coming");
    if (item) go([...list.children].indexOf(item) + 1);
  };
  function show(view) {
    element.hidden = !view.steps.length;
    for (const each of [back, next, all, counter, list]) each.hidden = Boolean(view.guide);
    guider.hidden = !view.canGuide;
    say(guider, view.guide ? "Torna ai passaggi" : "Prova tu");
    guide?.show(view.guide);
    if (String(steps) === String(view.steps)) return;
    const finished = steps.length > 1 && shown === steps.length;
    steps = view.steps;
    spoken.replaceChildren();
    list.replaceChildren(...steps.map((html) => make("li", { innerHTML: html })));
    reveal(finished ? steps.length : shown);
  }
  return { element, show };
}

/** A table that keeps its first shaded cell in sight. */
export function workTable() {
  const element = make("div", { className: "zc-table" });
  let html = "";
  function show(view) {
    if (html === view.table) return;
    element.innerHTML = html = view.table;
    const marked = element.querySelector(".zc-marked"), box = element.querySelector(".zc-cells");
    if (!marked) return;
    bringIntoBox(box, marked, 60);
    box.scrollLeft = marked.getBoundingClientRect().right - box.getBoundingClientRect().right;
  }
  return { element, show };
}
