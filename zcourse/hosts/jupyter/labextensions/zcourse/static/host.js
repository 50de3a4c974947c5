// What a view may ask of the page that it is on.

/** What a box last wrote in each cell, for the box that takes its place. */
const typed = new WeakMap();

const holds = ({ outputs }, token) => Array.from({ length: outputs.length }, (_, at) => outputs.get(at).metadata.zcourse?.token).includes(token);

/** The host of the view with this token, if the view is in one of the page's cells. */
export function hostFor(page, token) {
  const cell = page.cells.find((each) => holds(each, token)), text = cell?.sharedModel, { saver, sign } = page;
  return cell && {
    source: () => text.source,
    watch(listener) {
      text.changed.connect(listener);
      return () => text.changed.disconnect(listener);
    },
    /** Refuses if the cell is no longer `old`: someone has edited it by hand. */
    write(old, source, values) {
      if (text.source !== old) return false;
      typed.set(cell, { source, values });
      saver.write(cell, source);
      return true;
    },
    lastWritten: () => (typed.get(cell)?.source === text.source ? typed.get(cell) : undefined),
    /** Replaces whole cells, each `[old, new]`, and runs the page again. */
    async rewrite(edits, notice) {
      for (const [old, source] of edits) for (const each of page.cells) if (each.sharedModel.source === old) saver.write(each, source);
      await saver.flush();
      await page.wake(true);
      page.notify(notice);
    },
    save: page.course.save,
    banner: (content) => sign.set("banner", content, typeof content === "string" ? { Chiudi: () => sign.set("banner", "") } : {}),
    onReturn(listener) {
      page.returns.add(listener);
      return () => page.returns.delete(listener);
    },
  };
}

/** A view's link to a notebook opens inside JupyterLab, as one in Markdown does. */
export function followLink(page, event) {
  const [, path, fragment] = /^([^:#]+\.ipynb)(#.*)?$/.exec(event.target.closest?.(".zc-view a")?.getAttribute("href") ?? "") ?? [];
  if (!path) return;
  event.preventDefault();
  const folder = page.path.split("/").slice(0, -1).map(encodeURIComponent).join("/");
  const target = decodeURIComponent(new URL(path, `file:///${folder}/`).pathname.replace(/^\/+/, ""));
  page.course.app.commands.execute("rendermime:handle-local-link", { path: target, id: fragment && decodeURIComponent(fragment) });
}
