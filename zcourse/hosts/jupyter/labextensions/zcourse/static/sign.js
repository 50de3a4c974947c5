// What a page says about itself. It floats over the notebook, so nothing moves when it comes or goes.

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

export class Sign {
  constructor() {
    this.rows = new Map();
    this.node = element("div", { className: "zc-sign", role: "status" });
    this.node.dataset.lmSuppressShortcuts = "true";
  }

  /** Shows `content` under a name, in place of what had that name, with a button for each of `actions`. */
  set(name, content, actions = {}) {
    if (this.rows.get(name)?.content === content) return;
    this.rows.get(name)?.row.remove();
    this.rows.delete(name);
    if (!content) return;
    const row = element("div", { className: `zc-sign-${name}` }), text = element("span");
    text.append(content);
    row.append(text, ...Object.entries(actions).map(([label, onclick]) => element("button", { type: "button", textContent: label, onclick })));
    this.rows.set(name, { row, content });
    this.node.append(row);
  }
}
