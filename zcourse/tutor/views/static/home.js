// The student's home, at the top of the index.
import { action, connect, hostOf, make, say, viewRoot } from "./base.js";
import { drillPanel } from "./drill.js";
import { download, handingIn } from "./handing.js";
import { matricolaField } from "./matricola.js";

/** Keeps `element` showing `build(value)`, and leaves it alone, with its focus, while the value stays the same. */
function following(element, build) {
  let last;
  return (value) => {
    if (last !== JSON.stringify(value)) element.replaceChildren(...build(value));
    last = JSON.stringify(value);
  };
}

function sheetTile(tile, hand) {
  const anchor = (text, href) => make("a", { href, ariaLabel: `${text}: ${tile.title}` }, text);
  const links = [
    ...(tile.lesson ? [anchor("Lezione", tile.lesson)] : []),
    anchor(tile.lesson ? "Esercizi" : "Apri", tile.sheet),
    ...(tile.answered ? [Object.assign(action("Consegna", () => hand(tile.id)), { ariaLabel: `Consegna: ${tile.title}` })] : []),
  ];
  const bar = make("progress", { value: tile.share, ariaHidden: "true" });
  return make("li", { className: "zc-card" }, make("strong", {}, tile.title), bar, make("span", { className: "zc-quiet" }, tile.said), make("div", {}, ...links));
}

function mistakeRow(mistake, drill) {
  const cure = Object.assign(action("Allenati su questo", () => drill(mistake.name)), { ariaLabel: `Allenati su questo: ${mistake.name}` });
  return make(
    "li", {},
    make("p", {}, make("strong", {}, mistake.name), ` (${mistake.count} volte). `, make("span", { innerHTML: mistake.advice })),
    make("div", { className: "zc-controls" }, ...(mistake.drill ? [cure] : []), make("span", { innerHTML: mistake.lesson && `Ripassa: ${mistake.lesson}.` })),
  );
}

function render({ model, el }) {
  const host = hostOf(model);
  const link = connect(model, { show: () => show(), told: (message, buffers) => download(message.download, buffers[0]) });
  const matricola = matricolaField(link.post), handing = handingIn(link.post, host);
  const drill = (aim) => link.post({ kind: "drill", value: aim });
  const onward = make("a", { className: "zc-onward" }), notices = make("div", { className: "zc-notice" });
  const tiles = make("ul", { className: "zc-tiles" }), mistakes = make("ul", { className: "zc-mistakes" });
  const showTiles = following(tiles, (all) => all.map((tile) => sheetTile(tile, handing.ask)));
  const showMistakes = following(mistakes, (all) => all.map((mistake) => mistakeRow(mistake, drill)));
  const recurring = make("div", {}, make("h2", {}, "Gli errori che ritornano"), mistakes);
  const general = make("div", { className: "zc-controls" }, action("Allenati sulle lezioni già viste", () => drill("")));
  const practice = make("div", { className: "zc-practice" });
  const top = make("div", { className: "zc-top" }, onward, matricola.element);
  const root = viewRoot("zc-home", "Il tuo percorso", top, notices, recurring, general, practice, make("h2", {}, "I tuoi fogli"), tiles, handing.element, link.slow);
  let round, panel;
  function showDrill(view) {
    const isNew = round !== view.round;
    if (isNew) {
      round = view.round;
      panel = drillPanel((event) => link.post({ ...event, round: view.round }));
      practice.replaceChildren(make("h2", {}, view.aim ? `Allenamento: ${view.aim}` : "Allenamento"), panel.element);
    }
    panel.show(view);
    if (isNew) panel.focus();
  }
  function show() {
    const view = model.get("view");
    matricola.show(view, "Basta scriverla una volta: ogni foglio prenderà i tuoi numeri.");
    onward.href = view.onward.href;
    say(onward, `${view.onward.label}: ${view.onward.where}`);
    say(notices, view.notices.join(" "));
    showTiles(view.tiles);
    showMistakes(view.mistakes);
    [recurring.hidden, general.hidden] = [!view.mistakes.length, !view.canDrill];
    if (view.drill) showDrill(view.drill);
    handing.show(view.review, link.idle);
  }
  const unwatch = host?.onReturn(() => link.post({ kind: "refresh" }));
  show();
  el.append(root);
  return () => { link.close(); unwatch?.(); };
}

export default { render };
