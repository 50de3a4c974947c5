// The answer box. Every change goes at once into the cell's `sheet.answer(...)` call, whether or not Python is there.
import { action, connect, hostOf, make, say, viewRoot } from "./base.js";
import { answerForm } from "./form.js";

/** Any text as a Python literal on one line. `quoted` in tutor/notebook/cells.py writes the same. */
const quoted = (text) => JSON.stringify(text).replace(/[\x7f-\x9f\u2028\u2029\ufeff]/g, (odd) => `\\u${odd.charCodeAt(0).toString(16).padStart(4, "0")}`);

function render({ model, el }) {
  const first = model.get("view"), host = hostOf(model), cell = host && first.cell;
  const link = connect(model, { show: () => show() });
  // The box before this one may have been typed in while the cell was running again.
  const typed = cell && host.lastWritten();
  let source = typed?.source ?? cell?.source;
  function written(values) {
    const now = cell.pieces.map((piece, at) => piece + (at < cell.slots.length ? quoted(values[cell.slots[at]]) : "")).join("");
    if (host.write(source, now, { ...values })) source = now;
  }
  const plain = action("Mostra la cella", () => { plain.ariaExpanded = plain.ariaExpanded !== "true"; }, "zc-plain");
  Object.assign(plain, { ariaExpanded: false, title: "La riga di Python in cui il riquadro scrive la tua risposta" });
  const form = answerForm(first, { post: link.post, values: typed?.values, written, more: cell ? [plain] : [] });
  const edited = make("div", { className: "zc-notice", role: "status" });
  const root = viewRoot(cell ? "zc-box zc-covers" : "zc-box", first.title, edited, form.element, link.slow);

  function show() {
    const view = model.get("view"), isEdited = Boolean(cell) && host.source() !== source;
    root.classList.toggle("zc-card", view.phase !== "waiting");
    root.classList.toggle("zc-covers", Boolean(cell) && !isEdited);
    form.element.hidden = view.phase === "waiting" || isEdited;
    say(edited, isEdited ? "Hai modificato la cella: eseguila con Maiusc+Invio per riavere il riquadro." : "");
    form.show(view, !cell || view.phase === "over");
  }
  // Leaving the box checks it, so the score never lags. A verdict takes room: let a click under way land first.
  root.addEventListener("focusout", (event) => {
    if (root.contains(event.relatedTarget) || !form.isUnchecked()) return;
    if (document.body.matches(":active")) addEventListener("pointerup", () => setTimeout(form.check), { once: true });
    else form.check();
  });
  const unwatch = cell ? host.watch(() => queueMicrotask(show)) : undefined;
  show();
  el.append(root);
  return () => { link.close(); unwatch?.(); };
}

export default { render };
