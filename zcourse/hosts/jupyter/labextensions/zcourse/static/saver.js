// What a box writes reaches the disk within a moment. Until then a draft in the browser's storage holds it.
import { recall, remember } from "./storage.js";

const PAUSE_MS = 400;
const RETRY_MS = 15_000;

export class Saver {
  /** `told(ok)` hears how each save went. */
  constructor(context, root, told) {
    Object.assign(this, { context, root, told, delay: PAUSE_MS, saving: Promise.resolve(true) });
    this.onDisk = this.written();
    let leaving;
    context.saveState.connect((_, state) => {
      if (state === "started") leaving = { written: this.written(), sources: new Map(this.cells.map((cell) => [cell.id, cell.sharedModel.source])) };
      if (state === "completed" && leaving) this.saved(leaving);
    });
    context.disposed.connect(() => clearTimeout(this.timer));
    this.recover();
  }

  get cells() { return [...this.context.model.cells]; }

  get key() { return `draft:${this.root}/${this.context.path}`; }

  /** All that a person can change, and nothing that running changes. */
  written() {
    return JSON.stringify(this.cells.map((cell) => [cell.type, cell.sharedModel.source, { ...cell.metadata, trusted: undefined }]));
  }

  get isSaved() { return this.written() === this.onDisk; }

  saved({ written, sources }) {
    this.onDisk = written;
    const left = Object.entries(recall(this.key, {})).filter(([id, versions]) => sources.has(id) && versions.at(-1) !== sources.get(id));
    remember(this.key, left.length ? Object.fromEntries(left) : undefined);
  }

  /** A draft lists a cell's versions since it was last saved, and applies only to a cell that is still one of them. */
  recover() {
    const drafts = recall(this.key, {});
    remember(this.key, undefined);
    for (const cell of this.cells) {
      const versions = drafts[cell.id];
      if (Array.isArray(versions) && versions.includes(cell.sharedModel.source)) this.write(cell, versions.at(-1));
    }
  }

  write(cell, source) {
    if (source === cell.sharedModel.source) return;
    const drafts = recall(this.key, {});
    remember(this.key, { ...drafts, [cell.id]: [...(drafts[cell.id] ?? [cell.sharedModel.source]), source] });
    cell.sharedModel.source = source;
    this.timer ??= setTimeout(() => this.flush(), this.delay);
  }

  /** Saves now, after any save under way, and says whether the disk has everything. */
  flush() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.saving = this.saving.then(async () => {
      if (this.context.isDisposed || this.isSaved) return true;
      const ok = await this.context.save().then(() => true, () => false);
      // JupyterLab opens a dialog at each failure: do not give the student one for every key.
      this.delay = ok ? PAUSE_MS : RETRY_MS;
      this.told(ok);
      return ok;
    });
    return this.saving;
  }

  /** Takes what another browser tab has saved, unless this one has work of its own. Says whether it did. */
  async catchUp(contents) {
    await this.saving;
    const known = this.context.contentsModel?.last_modified;
    const file = await contents.get(this.context.path, { content: false }).catch(() => undefined);
    if (!file || file.last_modified === known || known !== this.context.contentsModel?.last_modified || !this.isSaved) return false;
    await this.context.revert();
    this.onDisk = this.written();
    return true;
  }
}
