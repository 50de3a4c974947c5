// Handing in: what is missing, and then the file.
import { action, make, say } from "./base.js";

/** Gives the browser a file that Python sent. */
export function download(name, buffer, type = "application/x-ipynb+json") {
  const href = URL.createObjectURL(new Blob([buffer], { type }));
  make("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** `ask(sheet)` saves, and has Python read what was saved. */
export function handingIn(post, host) {
  const element = make("div", { className: "zc-review", role: "group", ariaLabel: "Consegna", tabIndex: -1, hidden: true });
  let shown, asked = false, saved = true;
  async function ask(sheet) {
    saved = (await host?.save()) ?? true;
    [shown, asked] = [undefined, true];
    post({ kind: "review", value: sheet });
  }
  function show(review, idle) {
    element.hidden = !review;
    if (!review || !idle || shown === JSON.stringify(review)) return;
    shown = JSON.stringify(review);
    const missing = [...(saved ? [] : ["il salvataggio non è riuscito: nel file mancano le ultime modifiche"]), ...review.missing];
    const after = make("p", { role: "status" });
    const give = action(missing.length ? "Scarica lo stesso" : "Scarica il file", () => {
      post({ kind: "download", value: review.sheet });
      say(after, "Lo trovi tra i download del browser. Caricalo dove ti ha indicato il docente: il corso non lo invia da sé.");
    }, missing.length ? "" : "zc-main");
    element.replaceChildren(
      make("p", {}, make("strong", {}, `${review.title}. ${missing.length ? "Prima di consegnare:" : "Non manca nulla."}`)),
      ...(missing.length ? [make("ul", {}, ...missing.map((line) => make("li", {}, line)))] : []),
      ...(review.file ? [make("div", { className: "zc-controls" }, give, make("code", {}, review.file)), after] : []),
    );
    if (asked) element.focus();
    asked = false;
  }
  return { element, ask, show };
}

/** A button that asks once more, with `question()`, before doing what cannot be undone. */
export function confirmed(label, question, act) {
  const text = make("span"), element = make("span", { className: "zc-confirm" });
  const opener = action(label, () => {
    say(text, question());
    element.replaceChildren(asking);
    back.focus();
  }, "zc-main");
  const back = action("Annulla", () => { element.replaceChildren(opener); opener.focus(); });
  const asking = make("span", { className: "zc-controls zc-notice", role: "alert" }, text, action("Conferma", () => { back.click(); act(); }, "zc-main"), back);
  element.append(opener);
  return element;
}
