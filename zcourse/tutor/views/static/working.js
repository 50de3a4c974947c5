// «Controlla i miei passaggi»: the student's own steps, a line each. They earn nothing, so the browser alone keeps them.
import { action, draft, make, multiline, say } from "./base.js";

function checkedLine(line) {
  const formula = line.reading ? make("span", { innerHTML: line.reading }) : make("code", {}, line.text);
  const row = make("li", {}, make("span", { className: "zc-line-icon", ariaHidden: "true" }, line.icon), make("span", { className: "zc-line" }, formula), make("span", { className: "zc-line-said" }, line.said));
  row.dataset.status = line.status;
  return row;
}

export function workingPanel(post) {
  const input = make("textarea", { rows: 6, ariaLabel: "I tuoi passaggi, uno per riga", autocapitalize: "off" });
  const send = () => post({ kind: "working", value: input.value });
  const lines = make("ol"), said = make("p", { className: "zc-prompt", role: "status" });
  const about = make("p", { className: "zc-quiet" }, "Scrivi un passaggio per riga, con le tue lettere e per la strada che preferisci. Non dà punti e non ne toglie.");
  const buttons = make("div", { className: "zc-controls" }, action("Controlla le righe", send, "zc-main"));
  const element = make("div", { className: "zc-working", role: "region", ariaLabel: "I miei passaggi", hidden: true }, about, input, buttons, said, lines);
  const opener = action("Controlla i miei passaggi", () => {
    opener.ariaExpanded = element.hidden;
    element.hidden = !element.hidden;
    input.focus();
  });
  opener.ariaExpanded = false;
  let view, drawn;
  function show(now) {
    if (now && now.key !== view?.key) [input.value, input.placeholder] = [draft(`working-${now.key}`), now.example];
    view = now;
    opener.hidden = !now;
    element.hidden ||= !now;
    if (!now) return;
    const isCurrent = now.text === input.value;
    lines.classList.toggle("zc-stale", !isCurrent);
    say(said, isCurrent ? now.said : "");
    if (drawn !== now.text) lines.replaceChildren(...now.lines.map(checkedLine));
    drawn = now.text;
  }
  input.oninput = () => {
    draft(`working-${view.key}`, input.value);
    show(view);
  };
  multiline(input, send);
  return { element, opener, show };
}
