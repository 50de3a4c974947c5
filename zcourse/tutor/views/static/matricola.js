// The matricola: a field until it is entered, then a line with a button to change it.
import { action, make, say } from "./base.js";

export function matricolaField(post) {
  const input = make("input", { type: "text", name: "matricola", size: 12, autocomplete: "off" });
  const enter = () => post({ kind: "matricola", value: input.value });
  const why = make("p", { className: "zc-quiet" }), error = make("div", { className: "zc-notice", role: "alert" });
  const cancel = action("Annulla", () => edit(false));
  const entry = make("div", {}, make("div", { className: "zc-controls" }, make("label", {}, "La tua matricola", input), action("Conferma", enter, "zc-main"), cancel), why, error);
  const current = make("strong"), change = action("Cambia", () => edit(true));
  change.ariaLabel = "Cambia la matricola";
  const line = make("div", { className: "zc-controls" }, make("span", {}, "Matricola ", current), change);
  input.onkeydown = (event) => { if (event.key === "Enter") enter(); };
  let known;
  function edit(editing, focus = true) {
    [entry.hidden, line.hidden] = [!editing, editing];
    if (focus) (editing ? input : change).focus();
  }
  function show({ matricola, suggested = "", editable = true, error: refusal }, reason) {
    if (known !== matricola) {
      known = matricola;
      input.value = matricola || suggested;
      say(current, matricola || "non indicata");
      edit(!matricola, entry.contains(document.activeElement));
    }
    if (!editable) edit(false, false);
    [cancel.hidden, change.hidden] = [!matricola, !editable];
    say(why, reason);
    say(error, refusal);
    input.ariaInvalid = Boolean(refusal);
  }
  return { element: make("div", { className: "zc-matricola" }, entry, line), show };
}
