// A drill, alone on a page or inside the student's home.
import { action, connect, make, viewRoot } from "./base.js";
import { answerForm } from "./form.js";

export function drillPanel(post) {
  const menus = make("div", { className: "zc-controls" }), body = make("div");
  const known = new Map();
  let form, turn, wantsFocus = false;
  function menu({ name, label, options, value }) {
    if (!known.has(name)) {
      const select = make("select", { name, onchange: () => post({ kind: "menu", name, value: select.value }) });
      known.set(name, select);
      menus.append(make("label", {}, label, select));
    }
    known.get(name).replaceChildren(...options.map(([option, text]) => new Option(text, option, false, option === value)));
  }
  function show(view) {
    if (turn !== view.turn) {
      turn = view.turn;
      view.menus.forEach(menu);
      const next = action("Nuovo problema", () => { wantsFocus = true; post({ kind: "next" }); });
      form = answerForm(view, { post: (event) => post({ ...event, turn: view.turn }), more: [next] });
      const title = make("h3", { tabIndex: -1 }, view.title, ...(view.isBack ? [make("span", { className: "zc-back" }, "da ripassare")] : []));
      body.replaceChildren(title, make("div", { className: "zc-question", innerHTML: view.question }), form.element);
      if (wantsFocus) title.focus();
      wantsFocus = false;
    }
    form.show(view);
  }
  return { element: make("div", { className: "zc-drill zc-card" }, menus, body), show, focus: () => body.firstChild.focus() };
}

function renderDrill({ model, el }) {
  const link = connect(model, { show: () => panel.show(model.get("view")) });
  const panel = drillPanel(link.post);
  panel.show(model.get("view"));
  el.append(viewRoot("", "Allenamento", panel.element, link.slow));
  return link.close;
}

export default { render: renderDrill };
