// The foot of a sheet.
import { action, connect, hostOf, make, say, viewRoot } from "./base.js";
import { confirmed, download, handingIn } from "./handing.js";

const OUTCOMES = { giusta: "✓", "in parte giusta": "◐", sbagliata: "✗", illeggibile: "?", registrata: "●" };

function render({ model, el }) {
  const host = hostOf(model);
  const link = connect(model, { show: () => show(), told: (message, buffers) => download(message.download, buffers[0]) });
  const handing = handingIn(link.post, host);
  const rows = make("tbody"), score = make("strong", { className: "zc-total", role: "status" });
  const head = make("tr", {}, ...["Esercizio", "Risposta", "Punti"].map((title) => make("th", { scope: "col" }, title)));
  const table = make("table", {}, make("thead", {}, head), rows);
  const hand = action("Consegna", () => handing.ask(""), "zc-main");
  const end = confirmed("Consegna la prova", () => "Dopo la consegna non potrai cambiare le risposte.", () => link.post({ kind: "end" }));
  const controls = make("div", { className: "zc-controls" }, score, hand, end);
  const root = viewRoot("zc-summary", "Riepilogo del foglio", table, controls, handing.element, link.slow);
  function show() {
    const view = model.get("view");
    root.hidden = view.phase === "waiting";
    rows.replaceChildren(...view.rows.map((row) => make(
      "tr", {},
      make("th", { scope: "row" }, `${row.id}. ${row.title}`),
      make("td", {}, make("span", { ariaHidden: "true" }, OUTCOMES[row.outcome] ?? ""), row.outcome),
      make("td", {}, row.points),
    )));
    say(score, view.score);
    [hand.hidden, end.hidden] = [view.phase === "running", view.phase !== "running"];
    handing.show(view.review, link.idle);
  }
  show();
  el.append(root);
  return link.close;
}

export default { render };
