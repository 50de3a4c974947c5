// The student's files, in the browser's storage. What it refuses stays in memory for as long as the tab does.
import { ROOT } from "./places.js";

const FORMAT = 1;
const PREFIX = `zcourse/${FORMAT}${ROOT.pathname}:`;

export class Store {
  /** `told(ok)` hears whether everything is stored, and `changed(name)` of what another tab writes. */
  constructor(told, changed) {
    Object.assign(this, { told, unsaved: new Map() });
    addEventListener("storage", ({ key }) => key?.startsWith(PREFIX) && changed(key.slice(PREFIX.length)));
    addEventListener("beforeunload", (event) => [...this.unsaved.keys()].some((name) => name.endsWith(".ipynb")) && event.preventDefault());
    try {
      localStorage.setItem("zcourse-probe", " ".repeat(20_000));
      localStorage.removeItem("zcourse-probe");
    } catch {
      told(false);
    }
  }

  /** Every file, by name. */
  all() {
    let stored = [];
    try {
      stored = Object.keys(localStorage).filter((key) => key.startsWith(PREFIX)).map((key) => [key.slice(PREFIX.length), localStorage.getItem(key)]);
    } catch {
      // The student has been told.
    }
    return new Map([...stored, ...this.unsaved]);
  }

  /** Files are stored in the order of writing, so a sheet is never replaced before its copy is safe. */
  set(name, text) {
    this.unsaved.delete(name);
    this.unsaved.set(name, text);
    try {
      for (const [each, content] of this.unsaved) {
        if (content) localStorage.setItem(PREFIX + each, content);
        else localStorage.removeItem(PREFIX + each);
        this.unsaved.delete(each);
      }
    } catch {
      // Tried again at the next change.
    }
    this.told(!this.unsaved.size);
  }
}
