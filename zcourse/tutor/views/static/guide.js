// A solution that asks for each key quantity before it shows it.
import { action, fill, make } from "./base.js";
import { fieldSet } from "./fields.js";

export function guidePanel(post) {
  const steps = make("ol"), said = make("p", { role: "status" }), asking = make("div", { className: "zc-asking" });
  const element = make("div", { className: "zc-guide", role: "region", ariaLabel: "Prova tu", tabIndex: -1, hidden: true }, steps, said, asking);
  let turn, fields;
  function ask(view) {
    const send = (event) => post({ ...event, kind: `guide-${event.kind}`, question: view.turn });
    // A demo's own field may have the focus, while its formula is being typed.
    const takesFocus = turn === undefined || element.contains(document.activeElement);
    turn = view.turn;
    fields = view.part && fieldSet([view.part], { post: send });
    asking.replaceChildren();
    if (fields) {
      const buttons = make("div", { className: "zc-controls" }, action("Controlla", fields.check, "zc-main"), action("Mostramelo", () => send({ kind: "skip" })));
      const prompt = make("p", { id: `zc-prompt-${Math.random()}`, className: "zc-prompt", innerHTML: view.prompt });
      asking.role = "group";
      asking.setAttribute("aria-labelledby", prompt.id);
      asking.append(prompt, fields.element, buttons);
    }
    if (takesFocus) (fields ?? element).focus();
  }
  function show(view) {
    element.hidden = !view;
    if (!view) {
      turn = undefined;
      for (const each of [steps, said]) fill(each, "");
      asking.replaceChildren();
    } else {
      fill(steps, view.steps.map((html) => `<li>${html}</li>`).join(""));
      fill(said, view.said);
      if (turn !== view.turn) ask(view);
      fields?.show([view.part]);
      if (element.contains(document.activeElement)) asking.scrollIntoView({ block: "nearest" });
    }
  }
  return { element, show };
}
