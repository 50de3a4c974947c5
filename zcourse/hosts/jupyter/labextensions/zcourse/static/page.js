// A notebook of the course, which comes alive when it is looked at.
// The server says which cells are the course's own. Every other waits for the user.
import { followLink } from "./host.js";
import { kernelOf } from "./kernels.js";
import { execute, isShown, replaceOutputs, storedPicture } from "./running.js";
import { Saver } from "./saver.js";
import { Sign } from "./sign.js";

const GONE = ["restarting", "autorestarting", "dead"];
const WORDS = {
  loading: "Preparo la pagina…",
  crashed: "Python si è fermato e riparte da solo. Quello che hai scritto è al suo posto.",
  paused: "La pagina è in pausa: si riattiva appena la tocchi.",
  failed: "Non riesco ad attivare la pagina. Se in cima non compare un errore, controlla che il corso sia ancora avviato.",
  waiting: "Qui c'è del codice che non è quello del corso, perciò non parte da solo. Se l'hai scritto tu, o ti fidi di chi l'ha scritto, eseguilo.",
  unsaved: "Non riesco a salvare: le ultime risposte sono solo in questo browser. Controlla che il corso sia ancora avviato.",
};

export class Page {
  constructor(context, course) {
    Object.assign(this, { context, course, session: context.sessionContext, sign: new Sign(), panels: new Set(), returns: new Set() });
    Object.assign(this, { epoch: 0, queue: Promise.resolve(), isAwake: false, left: [], roles: new Map() });
    /** The source with which the user has run each cell in this kernel, and the cells that they are running now. */
    Object.assign(this, { asked: new WeakMap(), pending: new Set() });
    this.saver = new Saver(context, course.root, (ok) => this.sign.set("trouble", ok ? "" : WORDS.unsaved, { Riprova: () => this.saver.flush() }));
    this.session.kernelPreference = { ...this.session.kernelPreference, shutdownOnDispose: true, autoStartDefault: true };
    this.session.statusChanged.connect((_, status) => this.kernelIs(status));
    this.session.kernelChanged.connect((_, { oldValue, newValue }) => { if (oldValue) this.kernelIs(newValue ? "restarting" : "dead"); });
    context.pathChanged.connect(() => this.wake(true));
  }

  get path() { return this.context.path; }

  get cells() { return [...this.context.model.cells].filter((cell) => cell.type === "code"); }

  get panel() { return [...this.panels].find((panel) => panel.isVisible); }

  get isIdle() { return !this.isWaking && this.session.session?.kernel?.status !== "busy"; }

  /** A notebook can be open in several panels. */
  adopt(panel) {
    if (this.panels.has(panel)) return;
    this.panels.add(panel);
    panel.title.dataset = { ...panel.title.dataset, "zcourse-folder": this.path.split("/").at(-2) ?? "" };
    this.course.MessageLoop.installMessageHook(panel, (_, { type }) => {
      if (["after-show", "after-attach"].includes(type)) queueMicrotask(() => this.lookedAt());
      return true;
    });
    panel.disposed.connect(() => this.panels.delete(panel));
    for (const kind of ["pointerdown", "keydown"]) panel.content.node.addEventListener(kind, () => this.isPaused && this.lookedAt(), true);
    panel.node.addEventListener("focusout", () => this.saver.timer && this.saver.flush());
    panel.node.addEventListener("click", (event) => followLink(this, event));
    panel.node.addEventListener("keydown", (event) => {
      if (event.key !== "s" || !(event.ctrlKey || event.metaKey) || !event.target.closest(".zc-view")) return;
      event.preventDefault();
      this.saver.flush();
    });
    this.lookedAt();
  }

  /** JupyterLab reports a crash in a dialog, in English, that stops the student's typing. The sign says it instead. */
  crashed() {
    const { tracker } = this.course.Dialog, close = (dialog) => dialog.node.textContent.includes(this.path) && dialog.reject();
    setTimeout(() => tracker.forEach(close));
    this.notify(WORDS.crashed);
  }

  notify(text) {
    this.sign.set("notice", text, { Chiudi: () => this.sign.set("notice", "") });
  }

  kernelIs(status) {
    if (status === "autorestarting") this.crashed();
    if (GONE.includes(status)) {
      Object.assign(this, { epoch: this.epoch + 1, isAwake: false, isPaused: status === "dead", isRestarting: status !== "dead", asked: new WeakMap(), pending: new Set() });
      this.interrupt?.();
      this.sign.set("state", this.isPaused ? WORDS.paused : WORDS.loading);
      this.mark("asleep");
    } else if (this.isRestarting && status === "idle") {
      this.isRestarting = false;
      if (this.panel) this.wake();
    }
  }

  scheduled(cell) {
    if (this.cells.includes(cell)) this.pending.add(cell);
  }

  executed(cell, success) {
    if (!this.pending.delete(cell)) return;
    this.hasRun = true;
    if (success) this.asked.set(cell, cell.sharedModel.source);
    if (this.left.includes(cell)) this.left = this.left.filter((each) => each !== cell);
    // A sheet opened anew needs all its views anew.
    if (this.isAwake && !this.isRunningLeft) this.wake(success && cell.sharedModel.source.includes("open_sheet("));
  }

  /** The page has come into sight, or its window has: it may be asleep, or behind what another tab has saved. */
  async lookedAt() {
    if (!this.panel || document.hidden) return;
    this.isPaused = false;
    this.panel.node.append(this.sign.node);
    const isBehind = this.hasWoken && (await this.saver.catchUp(this.course.app.serviceManager.contents));
    const wasAwake = this.isAwake && !isBehind;
    await this.wake(isBehind);
    if (wasAwake && (await this.course.save())) for (const listener of this.returns) listener();
  }

  /** Runs what may run unasked, unless that has been done; with `anew`, even so. One waking follows another. */
  wake(anew = false) {
    this.queue = this.queue.then(async () => {
      if (this.context.isDisposed) return;
      const { epoch } = this;
      this.isWaking = true;
      try {
        // A kernel that dies takes its unanswered requests with it.
        await Promise.race([this.attempt(anew, epoch), new Promise((resolve) => { this.interrupt = resolve; })]);
      } catch (error) {
        if (epoch !== this.epoch || this.context.isDisposed) return;
        console.warn(error);
        this.isAwake = false;
        this.sign.set("state", WORDS.failed, { Riprova: () => this.wake(true) });
        this.mark("failed");
      } finally {
        this.isWaking = false;
      }
    });
    return this.queue;
  }

  async attempt(anew, epoch) {
    if (this.isAwake && !anew) {
      const { isChanged } = await this.survey();
      if (!isChanged) return void this.course.awoke(this);
    }
    this.sign.set("state", WORDS.loading);
    this.mark("loading");
    const [kernel, early] = await Promise.all([this.kernel(), this.survey()]);
    this.course.awoke(this);
    // The kernel answers in order: once it has answered this, what the user asked for first has run.
    const guarded = await execute(kernel, early.guard);
    const plan = this.isAsSurveyed(early) ? early : await this.survey();
    if (epoch !== this.epoch) return;
    this.sign.set("banner", "");
    const attached = execute(kernel, plan.attach);
    const results = await Promise.all([guarded, attached, ...plan.runs.map((run) => this.run(kernel, plan, run, epoch))]);
    if (epoch !== this.epoch) return;
    if (results.some(({ status }) => status !== "ok")) throw new Error("a cell that prepares the page failed");
    Object.assign(this, { isAwake: true, hasWoken: true });
    if (this.saver.isSaved && !this.hasRun) this.context.model.dirty = false;
    this.sign.set("state", "");
    this.mark("awake");
  }

  async run(kernel, plan, run, epoch) {
    const cell = plan.cells[run.cell], shown = isShown(cell, run);
    if (!shown && !run.binds) return { status: "ok" };
    const picture = storedPicture(cell);
    const { status, outputs } = await execute(kernel, plan.sources[run.cell], { silent: !shown, stops: run.prepares, picture });
    if (shown && status !== "aborted" && epoch === this.epoch && !this.pending.has(cell) && !cell.isDisposed) replaceOutputs(cell, outputs);
    return { status: status === "error" && !run.prepares ? "ok" : status };
  }

  async kernel() {
    // Another browser tab may have stopped it.
    if (this.hasWoken) await this.course.app.serviceManager.sessions.refreshRunning();
    return kernelOf(this.context, this.course.app.serviceManager);
  }

  get done() {
    return this.cells.flatMap((cell, at) => (this.asked.get(cell) === cell.sharedModel.source ? [at] : []));
  }

  isAsSurveyed(plan) {
    return JSON.stringify([plan.sources, plan.done]) === JSON.stringify([this.cells.map((cell) => cell.sharedModel.source), this.done]);
  }

  /** Asks the server what may run, marks the cells, and takes the matricola if the sheet is due one. */
  async survey() {
    const { cells, done } = this, sources = cells.map((cell) => cell.sharedModel.source);
    const plan = await this.course.post("zcourse/page", { path: this.context.localPath, sources, done });
    const changed = cells.filter((cell, at) => plan.sources[at] !== sources[at] && cell.sharedModel.source === sources[at]);
    for (const cell of changed) this.saver.write(cell, plan.sources[cells.indexOf(cell)]);
    if (changed.length) await this.saver.flush();
    this.roles = new Map(cells.map((cell, at) => [cell, plan.roles[at]]));
    // Once the page is alive, a cell that the student is writing in is theirs to run: no need to say so.
    this.left = plan.left.map((at) => cells[at]).filter((cell) => !this.isAwake || this.left.includes(cell));
    this.mark(this.state);
    return { ...plan, cells, done, isChanged: changed.length > 0 };
  }

  /** For the stylesheet: the page's state, and each cell's role. */
  mark(state) {
    this.state = state;
    for (const panel of this.panels) {
      panel.node.dataset.zcourse = state;
      for (const { node, model } of panel.content.widgets) {
        const role = this.roles.get(model) ?? "";
        node.dataset.zcourseRole = ["foreign", "waiting"].includes(role) && !this.left.includes(model) ? "" : role;
      }
    }
    const isWaiting = state === "awake" && !this.isRunningLeft && this.left.some((cell) => this.roles.get(cell) === "foreign");
    this.sign.set("waiting", isWaiting ? WORDS.waiting : "", { "Esegui il codice": () => this.runWaiting(), "Non ora": () => this.sign.set("waiting", "") });
  }

  /** The one button. Each cell runs as if by Shift+Enter, and an error in one does not stop the rest. */
  async runWaiting() {
    const { epoch, panel, left } = this;
    if (!left.length) return;
    this.isRunningLeft = true;
    this.sign.set("state", WORDS.loading);
    this.mark("loading");
    for (const cell of panel.content.widgets.filter(({ model }) => left.includes(model))) {
      if (epoch === this.epoch) await this.course.NotebookActions.runCells(panel.content, [cell], this.session).catch(console.warn);
    }
    this.isRunningLeft = false;
    if (epoch !== this.epoch) return;
    await this.wake();
    this.sign.set("state", "");
    this.mark("awake");
  }
}
