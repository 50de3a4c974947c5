// A lesson's "Prova tu".
import { connect, make, viewRoot } from "./base.js";
import { answerForm } from "./form.js";

function renderTrial({ model, el }) {
  const link = connect(model, { show: () => form.show(model.get("view")) });
  const view = model.get("view"), form = answerForm(view, { post: link.post });
  const title = make("p", {}, make("strong", {}, view.title), make("span", { className: "zc-quiet" }, " · senza voto"));
  form.show(view);
  el.append(viewRoot("zc-trial zc-card", view.title, title, make("div", { className: "zc-question", innerHTML: view.question }), form.element, link.slow));
  return link.close;
}

export default { render: renderTrial };
