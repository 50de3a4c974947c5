// A lesson as a slideshow. The cells stay where they are, alive: the stylesheet shows those of one slide.
import { fit, slidesOf } from "./slide-layout.js";
import { recall, remember } from "./storage.js";

const KEYS = [
  ["→  Spazio  Pag ↓", "avanti di un passo"],
  ["←  Pag ↑", "indietro"],
  ["↓  ↑", "diapositiva successiva o precedente"],
  ["Home  Fine", "la prima, l'ultima"],
  ["T", "tutto: anche commenti, approfondimenti e codice"],
  ["F", "schermo intero"],
  ["?", "questo elenco"],
  ["Esc", "torna alla pagina"],
];
const BUSY = "input, select, textarea, .cm-editor, .zc-handle, .zc-steps, .zc-keys, .zc-turntable";

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function isFirstUse() {
  const isSeen = recall("slide-keys", false);
  remember("slide-keys", true);
  return !isSeen;
}

class Slideshow {
  constructor(panel, stop) {
    Object.assign(this, { panel, stop, at: 0, step: 0, isWhole: false });
    const button = (face, title, onclick) => make("button", { type: "button", title, ariaLabel: title, onclick, onmousedown: (event) => event.preventDefault() }, face);
    this.heading = make("header", { className: "zc-slide-heading" });
    this.number = make("span", { className: "zc-slide-number", role: "status" });
    const rows = KEYS.map(([keys, use]) => make("tr", {}, make("td", {}, ...keys.split("  ").map((key) => make("kbd", {}, key))), make("td", {}, use)));
    const note = make("p", {}, "Mentre usi una demo o un riquadro valgono solo i tasti pagina.");
    this.keys = make("aside", { className: "zc-slide-keys", ariaLabel: "Tasti", hidden: !isFirstUse() }, make("table", {}, ...rows), note);
    this.footer = make("nav", { className: "zc-slide-footer", ariaLabel: "Diapositive" },
      button("?", "Tasti", () => this.press("?")), button("×", "Torna alla pagina", stop),
      button("‹", "Indietro", () => this.press("PageUp")), this.number, button("›", "Avanti", () => this.press("PageDown")));
    // JupyterLab's other modes leave the cells that are out of sight undrawn.
    panel.content.notebookConfig = { ...panel.content.notebookConfig, windowingMode: "none" };
    panel.node.append(this.heading, this.footer, this.keys);
    panel.node.tabIndex = -1;
    panel.addClass("zc-presenting");
    // A formula is typeset, or a demo redrawn, some time after its slide is laid out.
    this.observer = new ResizeObserver(() => requestAnimationFrame(() => this.fit()));
    for (const node of [panel.node, panel.content.viewportNode]) this.observer.observe(node);
  }

  close() {
    this.observer.disconnect();
    for (const node of [this.heading, this.footer, this.keys]) node.remove();
    if (this.panel.isDisposed) return;
    this.panel.removeClass("zc-presenting");
    // The page and its toolbar would keep the sizes that they had as slides.
    this.panel.node.style.removeProperty("--zc-board");
    this.panel.update();
    for (const { node } of this.panel.content.widgets) delete node.dataset.zcourseSlide;
    this.slide?.own?.classList.remove("zc-slide-own");
    this.slide?.cells[0].cell.node.scrollIntoView();
  }

  /** Opens the slide that holds a cell. */
  reach(cell) {
    this.go(Math.max(0, slidesOf(this.panel).findIndex(({ cells }) => cells.some((each) => each.cell === cell))));
  }

  go(at, step = 0) {
    const slides = slidesOf(this.panel), last = this.slide;
    this.at = Math.max(0, Math.min(at, slides.length - 1));
    this.slide = slides[this.at];
    this.step = Math.min(step, this.slide.steps);
    this.isWhole &&= last?.cells[0].cell === this.slide.cells[0].cell;
    for (const { node } of this.panel.content.widgets) delete node.dataset.zcourseSlide;
    for (const { cell, step: due, isSkipped } of this.slide.cells) {
      if (!isSkipped || this.isWhole) cell.node.dataset.zcourseSlide = due > this.step && !this.isWhole ? "coming" : "shown";
    }
    this.panel.toggleClass("zc-whole", this.isWhole);
    const copy = (tag, heading) => make(tag, {}, ...[...heading.childNodes].filter((node) => !node.matches?.("a, button")).map((node) => node.cloneNode(true)));
    const { trail, own } = this.slide;
    last?.own?.classList.remove("zc-slide-own");
    own?.classList.add("zc-slide-own");
    this.heading.classList.toggle("zc-slide-title", own?.tagName === "H1");
    this.heading.replaceChildren(make("p", {}, ...trail.slice(0, -1).map((each) => copy("span", each))), ...trail.slice(-1).map((each) => copy("h2", each)));
    this.number.textContent = `${this.at + 1} / ${slides.length}`;
    if (last?.cells[0].cell !== this.slide.cells[0].cell) this.panel.content.outerNode.scrollTop = 0;
    this.fit();
    this.panel.node.focus();
  }

  fit() {
    if (this.slide && this.footer.isConnected) fit(this.panel, this.isWhole);
  }

  /** Whether the key is one of ours. */
  press(key, isShifted) {
    const { at, step, slide } = this;
    const forward = () => (step < slide.steps && !this.isWhole ? this.go(at, step + 1) : this.go(at + 1, at + 1 < slidesOf(this.panel).length ? 0 : step));
    const back = () => (step && !this.isWhole ? this.go(at, step - 1) : at && this.go(at - 1, Infinity));
    const action = {
      " ": isShifted ? back : forward, ArrowRight: forward, PageDown: forward, ArrowLeft: back, PageUp: back,
      ArrowDown: () => this.go(at + 1, Infinity), ArrowUp: () => this.go(at - 1, Infinity), Home: () => this.go(0), End: () => this.go(Infinity),
      t: () => { this.isWhole = !this.isWhole; this.go(at, step); },
      f: () => (document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen()),
      "?": () => {},
      Escape: () => this.keys.hidden && this.stop(),
    }[key.length === 1 ? key.toLowerCase() : key];
    action?.();
    if (action) this.keys.hidden = key !== "?" || !this.keys.hidden;
    return Boolean(action);
  }
}

const hasSlides = (panel) => panel?.context?.isReady && panel.content.widgets?.some(({ model }) => model.getMetadata("slideshow")?.slide_type === "slide");

/** The one slideshow of the window. `pageOf` gives a notebook's `Page`, if it is one of the course. */
export class Presenter {
  constructor(app, pageOf) {
    Object.assign(this, { app, pageOf, turn: 0 });
    app.commands.addCommand("zcourse:present", {
      label: "Presenta",
      caption: "Mostra la lezione come diapositive, a partire dalla cella scelta",
      execute: () => hasSlides(app.shell.currentWidget) && this.start(app.shell.currentWidget, app.shell.currentWidget.content.activeCell),
    });
    app.shell.currentChanged.connect((_, { newValue }) => (this.show ? newValue !== this.show.panel : this.isLeaving) && this.follow(newValue));
    window.addEventListener("keydown", (event) => this.keyPressed(event), true);
    window.addEventListener("click", (event) => this.clicked(event), true);
  }

  /** Gives a notebook that has slides its button. */
  offer(panel, Button) {
    if (!panel.isDisposed && hasSlides(panel)) panel.toolbar.insertItem(0, "zcourse-present", new Button({ commands: this.app.commands, id: "zcourse:present" }));
  }

  /** `zcourse present`. Presenting a lesson of one's own copy is asking for all of it to run. */
  async open(path) {
    const { app } = this;
    await app.restored;
    const panel = await app.commands.execute("docmanager:open", { path });
    await panel.context.ready;
    while (app.shell.currentWidget !== panel) {
      app.shell.activateById(panel.id);
      await new Promise((resolve) => setTimeout(resolve, 100));
    }
    await this.pageOf(panel)?.wake();
    await this.pageOf(panel)?.runWaiting();
    this.start(panel);
  }

  start(panel, cell) {
    this.stop();
    this.show = new Slideshow(panel, () => this.stop());
    document.body.dataset.zcourseSlides = "ready";
    this.show.reach(cell);
  }

  stop() {
    this.turn += 1;
    this.show?.close();
    Object.assign(this, { show: undefined, isLeaving: false });
    delete document.body.dataset.zcourseSlides;
  }

  /** A link has opened another page: a lesson goes on as slides, and anything else is a page again. */
  async follow(panel) {
    const { anchor } = this;
    this.stop();
    const { turn } = this;
    await panel?.context?.ready;
    if (!hasSlides(panel)) return;
    await this.pageOf(panel)?.wake();
    if (turn === this.turn && this.app.shell.currentWidget === panel) this.start(panel, cellOf(panel, anchor));
  }

  clicked(event) {
    this.isLeaving = false;
    const link = this.show && event.target.closest?.("a[href]");
    if (!link) return;
    const [path, anchor] = link.getAttribute("href").split("#");
    this.anchor = decodeURIComponent(anchor ?? "");
    const [file] = decodeURIComponent(path).split("?");
    if (file && !file.endsWith(this.show.panel.context.localPath)) {
      if (!file.endsWith(".ipynb")) return;
      // While the rest of JupyterLab is hidden, the page that opens could not take the focus.
      this.stop();
      this.isLeaving = true;
      return;
    }
    event.preventDefault();
    event.stopImmediatePropagation();
    this.show.reach(cellOf(this.show.panel, this.anchor));
  }

  keyPressed(event) {
    const { key, target } = event;
    if (!this.show || event.ctrlKey || event.metaKey || event.altKey || target.closest(".jp-Dialog")) return;
    if (!key.startsWith("Page") && (target.closest(BUSY) || (target.closest("button, summary, a") && [" ", "Enter"].includes(key)))) return;
    // Any other letter would be one of the notebook's shortcuts, which add and delete cells.
    if (!this.show.press(key, event.shiftKey) && key.length > 1) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

function cellOf(panel, anchor) {
  const plain = (text) => text.replaceAll("-", " ").trim();
  const holds = ({ model }) => [...model.sharedModel.source.matchAll(/^#+ (.*)$/gm)].some(([, title]) => plain(title) === plain(anchor));
  return anchor ? panel.content.widgets.find(holds) : undefined;
}
