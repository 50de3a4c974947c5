// The live site: one Python for the tab, and the page that is on show.
import { listCopies, offerLoading } from "./files.js";
import { keepSite } from "./offline.js";
import { Page } from "./page.js";
import { Python } from "./python.js";
import { Sign } from "./sign.js";
import { Store } from "./store.js";
import { travel } from "./travel.js";
import { make } from "./views/base.js";

const QUIET_MS = 4000;
const WORDS = {
  loading: "Preparo la pagina…",
  later: "Preparo altri strumenti di calcolo…",
  unstarted: "Non riesco ad attivare la pagina: controlla la rete. Se non basta, prova con un browser aggiornato. Intanto puoi leggere.",
  stopped: "Il calcolo si è interrotto. Quello che hai scritto è al suo posto.",
  offline: "Questo calcolo chiede un file che non è ancora su questo dispositivo: collegati alla rete. Quello che hai scritto è al suo posto.",
  unsaved: "Questo browser non mi lascia salvare: risposte e progressi spariranno quando chiudi o ricarichi la scheda. Prima di farlo scarica il foglio con «Consegna».",
};
const megabytes = (bytes) => (bytes / 1e6).toLocaleString("it", { minimumFractionDigits: 1, maximumFractionDigits: 1 });

class Site {
  constructor() {
    this.sign = new Sign();
    this.warning = make("p", { className: "notice unsaved", role: "alert", hidden: true }, WORDS.unsaved);
    this.store = new Store((ok) => { this.warning.hidden = ok; }, (name) => this.changedElsewhere(name));
    this.go = travel({ leave: () => this.page?.close(), arrive: () => this.arrive() });
    globalThis.zcourseHost = (view) => this.page.hostFor(view);
    addEventListener("hashchange", () => this.page.isShared && this.wake());
    addEventListener("visibilitychange", () => this.catchUp());
    addEventListener("online", () => this.python.hasStarted && this.keep());
    this.arrive();
  }

  say(name, content, closable = false) {
    this.sign.set(name, content, closable ? { Chiudi: () => this.sign.set(name, "") } : {});
  }

  mark(state, words = "", actions = {}) {
    document.documentElement.dataset.zcourse = state;
    this.sign.set("state", words, actions);
  }

  arrive() {
    document.body.prepend(this.warning);
    document.body.append(this.sign.node);
    offerLoading(this);
    listCopies(this.store);
    return this.wake();
  }

  startPython() {
    const python = new Python(this.store, ({ progress, ready, later }) => {
      if (progress?.done < progress?.total) this.mark("loading", `Scarico il corso, solo questa volta: ${megabytes(progress.done)} di ${megabytes(progress.total)} MB. Intanto puoi leggere.`);
      else if (later) this.say("later", WORDS.later);
      else this.mark("loading", WORDS.loading);
      if (later) python.queue.catch(() => {}).then(() => this.say("later", ""));
      if (ready) this.keep();
    });
    python.stopped.catch((error) => {
      console.warn(error);
      this.mark("failed", python.hasStarted ? (navigator.onLine ? WORDS.stopped : WORDS.offline) : WORDS.unstarted, { Riprova: () => this.wake() });
    });
    return python;
  }

  /** The rest of the site comes down once the student has what they opened. */
  keep() {
    clearTimeout(this.keeping);
    this.keeping = setTimeout(async () => {
      await this.python.queue.catch(() => {});
      this.kept = (this.kept ?? Promise.resolve()).then(keepSite).catch(console.warn);
      if (await this.kept) document.documentElement.dataset.offline = "ready";
    }, QUIET_MS);
  }

  /** Builds this page's views anew, from what is stored. */
  async wake(notice = "") {
    this.page?.close();
    if (!this.python || this.python.isStopped) this.python = this.startPython();
    const page = new Page(this);
    Object.assign(this, { page, isBehind: false });
    this.say("banner", "");
    this.say("notice", notice, true);
    this.mark("loading", WORDS.loading);
    await page.wake().catch(() => {});
    if (page === this.page && !this.python.isStopped) this.mark("awake");
  }

  changedElsewhere(name) {
    this.isBehind ||= name === this.page.name;
    listCopies(this.store);
    clearTimeout(this.catching);
    this.catching = setTimeout(() => this.catchUp(), 1000);
  }

  catchUp() {
    if (document.hidden) return;
    if (this.isBehind) this.wake();
    else for (const listener of this.page.returns) listener();
  }
}

new Site();
