// The browser's half of a demo. It knows no mathematics: it shows what Python drew and reports input.
import { connect, make, patch, say } from "./base.js";
import { controlRow } from "./demo-controls.js";
import { picture } from "./demo-picture.js";
import { blackboard, workTable } from "./demo-working.js";

const PANEL_FONT = 15;
const STRETCH = 0.06;

/** Have Python lay the panels out anew whenever scaling them to `box` would make their text unlike the page's. */
function followWidth(box, drawnWidth, post) {
  let seen, asked;
  const observer = new ResizeObserver(() => {
    const room = Math.round((box.clientWidth * PANEL_FONT) / parseFloat(getComputedStyle(box).fontSize));
    if (!room || room === seen) return;
    seen = room;
    // The drawn width is not to be trusted alone: the answer to the last request may still be on its way.
    if ([drawnWidth(), asked ?? room].every((width) => Math.abs(room / width - 1) <= STRETCH)) return;
    asked = room;
    post({ kind: "resize", name: "", value: room });
  });
  observer.observe(box);
  return observer;
}

/** `makeGuide`, if given, makes the panel that asks for the steps instead of showing them. */
export function renderDemo({ model, el }, makeGuide) {
  const link = connect(model, { show: () => show(), told: (message, buffers) => play(message, buffers) });
  const [row, panels, board, table] = [controlRow(link.post), picture(link.post), blackboard(link.post, makeGuide?.(link.post)), workTable()];
  const error = make("div", { className: "zc-error", role: "alert" }), caption = make("div", { className: "zc-caption" });
  const plots = make("div", { className: "zc-plots" }, panels.element), words = make("div", { className: "zc-words" }, board.element, table.element, caption);
  const root = make("div", { className: "zc-view zc-demo" }, row.element, error, link.slow, make("div", { className: "zc-stage" }, plots, words));
  root.dataset.lmSuppressShortcuts = "true";
  root.addEventListener("keydown", (event) => { if (event.key.startsWith("Arrow")) event.stopPropagation(); });
  let audio;
  function show() {
    const view = model.get("view");
    if (link.idle) row.show(view);
    panels.show(view, link.idle);
    board.show(view);
    table.show(view);
    plots.hidden = !view.panels.length;
    say(error, view.error);
    patch(caption, view.caption);
    root.classList.toggle("zc-with-working", Boolean(view.steps.length || view.table));
    root.dataset.turn = view.turn;
  }
  function play(message, buffers) {
    if (audio) { audio.pause(); URL.revokeObjectURL(audio.src); }
    audio = new Audio(URL.createObjectURL(new Blob([buffers[0]], { type: "audio/wav" })));
    audio.play().then(() => { root.dataset.played = message.sound; }, () => {});
  }
  show();
  el.append(root);
  const observer = followWidth(plots, () => model.get("view").size[0], link.post);
  return () => { observer.disconnect(); link.close(); audio?.pause(); };
}

export default { render: (context) => renderDemo(context) };
