// `zcourse present`: a lesson, once alive, as a slideshow of jupyterlab-deck.

const pause = () => new Promise((resolve) => setTimeout(resolve, 100));

/** `pageOf` gives a notebook's `Page`, if it is one of the course. */
export async function present(app, path, pageOf) {
  await app.restored;
  const panel = await app.commands.execute("docmanager:open", { path });
  await panel.context.ready;
  while (app.shell.currentWidget !== panel) {
    app.shell.activateById(panel.id);
    await pause();
  }
  // Presenting a lesson of one's own copy is asking for all of it to run.
  await pageOf(panel)?.wake();
  await pageOf(panel)?.runWaiting();
  panel.content.activeCellIndex = 0;
  await app.commands.execute("deck:start");
  document.body.dataset.zcourseSlides = "ready";
}

// The deck's own keys expect the notebook to hold the focus, but JupyterLab gives it to a cell;
// and they stop at every cell of a slide, with nothing new to show.
export function turnPages(app, event) {
  const forward = { " ": !event.shiftKey, ArrowRight: true, ArrowDown: true, PageDown: true, ArrowLeft: false, ArrowUp: false, PageUp: false }[event.key];
  const busy = event.target.closest("input, select, textarea, button, summary, .cm-editor, .zc-handle, .zc-steps");
  if (forward === undefined || document.body.dataset.jpDeckMode !== "presenting" || (busy && !event.key.startsWith("Page"))) return;
  event.preventDefault();
  event.stopImmediatePropagation();
  const notebook = app.shell.currentWidget.content;
  const opens = (cell) => ["slide", "subslide", "fragment"].includes(cell.model.getMetadata("slideshow")?.slide_type);
  const starts = notebook.widgets.flatMap((cell, at) => (opens(cell) ? [at] : []));
  const current = starts.findLastIndex((at) => at <= notebook.activeCellIndex);
  notebook.activeCellIndex = starts[current + (forward ? 1 : -1)] ?? notebook.activeCellIndex;
  notebook.activate();
}
