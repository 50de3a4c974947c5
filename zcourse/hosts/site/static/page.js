// One page of the site. Each `data-live` element holds something still, until Python has the views to replace it.
import { addressOf } from "./places.js";
import { make } from "./views/base.js";

const NEAR = "700px";
const SHARED = "#problema=";
const decoded = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** What a view needs of an anywidget model. */
class Model {
  constructor({ view, state }, send) {
    Object.assign(this, { values: { token: view, view: state }, send, listeners: { "change:view": new Set(), "msg:custom": new Set() } });
  }

  get(name) { return this.values[name]; }

  on(event, listener) { this.listeners[event].add(listener); }

  off(event, listener) { this.listeners[event].delete(listener); }

  emit(event, ...values) { for (const listener of this.listeners[event]) listener(...values); }
}

function sharedProblem() {
  const text = location.hash.startsWith(SHARED) ? location.hash.slice(SHARED.length) : "";
  // Unlike decodeURIComponent, this also reads a link that was cut short.
  return new URLSearchParams(`text=${text.replaceAll("&", "%26").replaceAll("+", "%2B")}`).get("text");
}

export class Page {
  /** `site` has the `python`, the `store` and the `sign`, and hears how the page is. */
  constructor(site) {
    Object.assign(this, { site, python: site.python, name: document.body.dataset.page, models: new Map(), cells: new Map(), closers: [], returns: new Set(), pending: 0 });
    this.slots = [...document.querySelectorAll("[data-live]")];
    this.observer = new IntersectionObserver((entries) => {
      for (const { target } of entries.filter((entry) => entry.isIntersecting)) {
        this.observer.unobserve(target);
        this.mount(target);
      }
    }, { rootMargin: NEAR });
  }

  /** A demo or a question comes alive as it nears the screen; what a page exists for does so at once. */
  async wake() {
    const own = this.slots.filter((slot) => ["sheet", "home", "solver"].includes(slot.dataset.live));
    await this.ask("open", this.name);
    await Promise.all(own.map((slot) => this.mount(slot)));
    if (!this.isClosed) for (const slot of this.slots.filter((each) => !own.includes(each))) this.observer.observe(slot);
  }

  close() {
    this.isClosed = true;
    this.observer.disconnect();
    for (const close of this.closers) close?.();
    for (const slot of this.slots) slot.inert = slot.classList.contains("alive");
  }

  async ask(action, ...values) {
    if (this.isClosed) return {};
    const reply = await this.python.ask(action, ...values);
    if (this.isClosed) return {};
    for (const [view, state] of Object.entries(reply.states)) {
      const model = this.models.get(Number(view));
      if (model) model.values.view = state;
      model?.emit("change:view");
    }
    for (const { view, message, buffers } of reply.messages) this.models.get(view)?.emit("msg:custom", message, buffers.map(decoded));
    return reply;
  }

  async mount(slot) {
    const kind = slot.dataset.live;
    slot.ariaBusy = true;
    const { result, refusal } = await this.ask("mount", kind, kind === "solver" ? sharedProblem() : JSON.parse(slot.dataset.argument)).catch(() => ({}));
    const modules = await Promise.all((result?.blocks ?? []).map(({ module }) => module && import(`./views/${module}.js`))).catch((error) => this.python.fail(error));
    slot.ariaBusy = false;
    if (refusal) slot.prepend(make("p", { className: "notice" }, refusal));
    if (!result || !modules || this.isClosed) return;
    this.blank ||= result.blank;
    const elements = result.blocks.map(({ html = "" }) => make("div", { innerHTML: html }));
    slot.replaceChildren(...elements);
    result.blocks.forEach((block, at) => { if (block.view) this.show(block, modules[at].default, elements[at]); });
    slot.inert = false;
    slot.classList.add("alive");
  }

  show(block, { render }, el) {
    const model = new Model(block, ({ id, events }) => this.ask("events", block.view, events).then(() => model.emit("msg:custom", { done: id }), () => {}));
    this.models.set(block.view, model);
    this.cells.set(block.view, block.cell);
    this.closers.push(render({ model, el }));
  }

  /** The sheet's notebook, as it is stored now: another tab may have written in it. */
  get notebook() { return JSON.parse(this.site.store.all().get(this.name) ?? this.blank); }

  /** Gives `change` the cells, and stores them unless it says false. */
  edit(change) {
    const { notebook } = this;
    if (change(notebook.cells) === false) return false;
    this.site.store.set(this.name, JSON.stringify(notebook, null, 1));
    return true;
  }

  /** What a view may ask of its page; `hostFor` in the JupyterLab extension offers the same. */
  hostFor(view) {
    const at = this.cells.get(view), { site } = this;
    let source = Number.isInteger(at) && this.notebook.cells[at]?.source;
    return {
      source: () => source,
      watch() {},
      lastWritten() {},
      write: (old, now) => {
        const isWritten = this.edit((cells) => cells[at]?.source === old && Object.assign(cells[at], { source: now }));
        if (isWritten) source = now;
        else site.wake("Il foglio è stato cambiato in un'altra scheda: ecco com'è adesso.");
        return isWritten;
      },
      rewrite: (edits, notice) => {
        this.edit((cells) => { for (const [old, now] of edits) for (const cell of cells) if (cell.source === old) cell.source = now; });
        return site.wake(notice);
      },
      // The download is made from memory, so it is whole even if the storage is full.
      save: async () => true,
      banner: (content) => site.say("banner", content, typeof content === "string"),
      onReturn: (listener) => {
        this.returns.add(listener);
        return () => this.returns.delete(listener);
      },
      linkTo: (problem) => addressOf(this.name) + SHARED + encodeURIComponent(problem.toWellFormed?.() ?? problem).replace(/[()*!'.]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`),
    };
  }

  /** Whether a change of the address's fragment may have brought another problem. */
  get isShared() { return location.hash.startsWith(SHARED) && this.slots.some((slot) => slot.dataset.live === "solver"); }
}
