// A prebuilt JupyterLab extension, small enough to need no bundler.
// For `zcourse present` it runs the lesson and starts jupyterlab-deck; it also styles the slides.
(() => {
  const stylesheet = new URL("slides.css", document.currentScript.src);
  const pause = () => new Promise((resolve) => setTimeout(resolve, 100));

  async function present(app, path) {
    await app.restored;
    const panel = await app.commands.execute("docmanager:open", { path });
    await panel.context.ready;
    await panel.sessionContext.ready;
    while (app.shell.currentWidget !== panel) {
      app.shell.activateById(panel.id);
      await pause();
    }
    await app.commands.execute("notebook:run-all-cells");
    panel.content.activeCellIndex = 0;
    await app.commands.execute("deck:start");
    document.body.dataset.zcourseSlides = "ready";
  }

  // The deck's own keys expect the notebook to hold the focus, but JupyterLab gives it to a cell;
  // and they stop at every cell of a slide, with nothing new to show.
  function turnPages(app, event) {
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

  // JupyterLab ignores the alternative text that an image output carries.
  function describePicture(app, image) {
    if (!image.matches?.(".jp-RenderedImage img")) return;
    const cells = [...app.shell.widgets("main")].flatMap((panel) => panel.content?.widgets ?? []);
    const outputs = cells.find((cell) => cell.node?.contains(image))?.model.outputs?.toJSON() ?? [];
    const output = outputs.find((each) => image.src.endsWith(each.data?.["image/png"]));
    image.alt ||= output?.metadata?.["image/png"]?.alt ?? "";
  }

  const plugin = {
    id: "zcourse:plugin",
    autoStart: true,
    activate(app) {
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: stylesheet }));
      window.addEventListener("keydown", (event) => turnPages(app, event), true);
      document.addEventListener("load", (event) => describePicture(app, event.target), true);
      const { zcourseSlides } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
      if (zcourseSlides) void present(app, zcourseSlides);
    },
  };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["zcourse"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();
