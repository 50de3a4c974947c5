// The page's line to the worker. Requests go one at a time, each with the files that have changed since the last.

const PATIENCE_MS = 90_000;

export class Python {
  /** `told` hears the worker's `progress`, and that it is `ready` or loading the `later` pack. */
  constructor(store, told) {
    Object.assign(this, { store, sent: new Map(), queue: Promise.resolve() });
    this.stopped = new Promise((_, reject) => { this.fail = reject; });
    this.stopped.catch(() => { this.isStopped = true; this.worker?.terminate(); });
    this.ready = new Promise((ready) => {
      this.worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
      this.worker.onerror = (event) => this.fail(new Error(event.message));
      this.worker.onmessage = ({ data }) => {
        if (data.failure) this.fail(new Error(data.failure));
        else if (data.reply) this.answered(JSON.parse(data.reply));
        else told(data);
        // A download takes as long as the line needs.
        if (data.later) clearTimeout(this.timer);
        if (data.ready) ready(Object.assign(this, { hasStarted: true }));
      };
    });
  }

  changes() {
    const now = this.store.all(), names = [...new Set([...now.keys(), ...this.sent.keys()])];
    const changed = names.filter((name) => now.get(name) !== this.sent.get(name)).map((name) => [name, now.get(name) ?? ""]);
    this.sent = now;
    return Object.fromEntries(changed);
  }

  /** The whole reply, once what Python wrote is stored. It fails if Python has stopped, and so do all later ones. */
  ask(action, ...values) {
    this.queue = this.queue.then(async () => {
      await Promise.race([this.ready, this.stopped]);
      const answer = new Promise((resolve) => { this.answered = resolve; });
      this.timer = setTimeout(() => this.fail(new Error(`no answer to ${action}`)), PATIENCE_MS);
      this.worker.postMessage(JSON.stringify({ action, arguments: values, files: this.changes() }));
      const reply = await Promise.race([answer, this.stopped]).finally(() => clearTimeout(this.timer));
      for (const [name, text] of Object.entries(reply.written)) {
        this.store.set(name, text);
        this.sent.set(name, text);
      }
      return reply;
    });
    return this.queue;
  }
}
