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

  const plugin = {
    id: "zcourse-slides:plugin",
    autoStart: true,
    activate(app) {
      document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: stylesheet }));
      const { zcourseSlides } = JSON.parse(document.getElementById("jupyter-config-data").textContent);
      if (zcourseSlides) void present(app, zcourseSlides);
    },
  };
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB["zcourse-slides"] = { init() {}, get: async () => () => ({ __esModule: true, default: plugin }) };
})();
