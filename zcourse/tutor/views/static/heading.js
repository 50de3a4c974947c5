// The head of a sheet: the matricola, the score, and the clock of a mock exam.
import { action, connect, hostOf, make, say, viewRoot } from "./base.js";
import { confirmed } from "./handing.js";
import { matricolaField } from "./matricola.js";

const WARNINGS = [15, 5, 1];
const twoDigits = (value) => String(Math.floor(value)).padStart(2, "0");

/** Counts down by the browser's own clock, and calls `tick` now and then, and at zero, for Python to look at its own. */
function examClock(tick) {
  const face = make("span", { role: "timer", ariaLabel: "Tempo rimasto" }), warning = make("span", { role: "alert" });
  let deadline, timer, beats = 0;
  function beat() {
    const left = Math.max(0, Math.ceil((deadline - Date.now()) / 1000)), minutes = WARNINGS.findLast((each) => left <= 60 * each);
    say(face, `${Math.floor(left / 3600)}:${twoDigits((left / 60) % 60)}:${twoDigits(left % 60)}`);
    say(warning, minutes ? ` · meno di ${minutes === 1 ? "un minuto" : `${minutes} minuti`}` : "");
    if (++beats % 30 === 0 || !left) tick();
  }
  function stop() {
    clearInterval(timer);
    timer = undefined;
  }
  function set(seconds) {
    deadline = Date.now() + 1000 * seconds;
    if (!timer) timer = setInterval(beat, 1000);
    if (seconds > 0) beat();
  }
  return { element: make("span", { className: "zc-clock" }, "Tempo ", face, warning), set, stop };
}

function render({ model, el }) {
  const host = hostOf(model);
  const link = connect(model, { show: () => show(), told: (message) => host?.rewrite(message.rewrite, message.notice) });
  const matricola = matricolaField(link.post), clock = examClock(() => link.post({ kind: "tick" }));
  const score = make("strong"), notices = make("div", { className: "zc-notice" }), rules = make("p");
  const begin = (timed) => () => link.post({ kind: "begin", value: timed });
  const gate = make("div", {}, rules, make("div", { className: "zc-controls" }, action("Comincia la prova", begin(true), "zc-main"), action("Esercitati senza orologio", begin(false))));
  const end = confirmed("Consegna la prova", () => `Finora: ${model.get("view").score}. Dopo la consegna non potrai cambiare le risposte.`, () => link.post({ kind: "end" }));
  const again = confirmed("Riprova con numeri nuovi", () => "Il foglio si svuota; una copia con le tue risposte viene conservata.", async () => {
    if (await host.save()) link.post({ kind: "again" });
  });
  const result = make("div", { className: "zc-controls" }, score, end, again), advice = make("p", { className: "zc-quiet" });
  const error = make("div", { className: "zc-notice", role: "alert" });
  const root = viewRoot("zc-heading zc-card", "Matricola e punteggio", matricola.element, notices, gate, result, advice, error, link.slow);
  root.classList.toggle("zc-covers", Boolean(host && model.get("view").covers));
  let counted, banner;
  function show() {
    const view = model.get("view"), isRunning = view.phase === "running";
    matricola.show({ ...view, editable: view.editable && Boolean(host) }, view.answered
      ? "Con un'altra matricola cambiano i numeri degli esercizi: le risposte restano, ma saranno da rifare."
      : "Con la matricola gli esercizi prendono i tuoi numeri. Senza, vedi quelli della variante predefinita.");
    say(notices, view.notices.join(" "));
    say(error, view.trouble);
    say(rules, `Hai ${view.minutes} minuti, e l'orologio non si ferma se chiudi la pagina. Niente suggerimenti né verdetti fino alla consegna; poi vedrai il voto in trentesimi e ${view.solving ? "le soluzioni" : "le correzioni"}.`);
    say(score, view.mark || `${isRunning ? "Prova in corso" : "Punteggio"}: ${view.score}.`);
    say(advice, view.mark ? `Sotto ogni esercizio trovi il verdetto${view.solving ? " e la soluzione" : ""}.` : "");
    [gate.hidden, result.hidden] = [view.phase !== "waiting", view.phase === "waiting"];
    [end.hidden, again.hidden] = [!isRunning, isRunning || !view.again || !host];
    if (!isRunning) clock.stop();
    else if (counted !== view.secondsLeft) clock.set(view.secondsLeft);
    counted = view.secondsLeft;
    if (banner !== view.phase) host?.banner(isRunning ? clock.element : banner === "running" ? `Prova conclusa. ${view.mark}` : "");
    banner = view.phase;
  }
  show();
  el.append(root);
  return () => { link.close(); clock.stop(); };
}

export default { render };
