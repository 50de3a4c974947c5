// A prebuilt JupyterLab extension, written without a bundler: it plays a federated module by hand, and takes
// JupyterLab's own modules from the scope that they are shared in.
(() => {
  const code = new URL("plugin.js", document.currentScript.src);
  let shared;
  const borrow = async (name) => (await Object.values(shared[name])[0].get())();

  async function extension() {
    const { activate } = await import(code);
    const modules = await Promise.all(["@jupyterlab/notebook", "@jupyterlab/services", "@jupyterlab/apputils", "@lumino/messaging"].map(borrow));
    const [{ INotebookTracker, NotebookActions }, { ServerConnection }, { CommandToolbarButton, Dialog }, { MessageLoop }] = modules;
    const plugin = {
      id: "zcourse:plugin",
      autoStart: true,
      requires: [INotebookTracker],
      activate: (app, tracker) => activate(app, tracker, { CommandToolbarButton, Dialog, MessageLoop, NotebookActions, ServerConnection }),
    };
    return () => ({ __esModule: true, default: plugin });
  }
  window._JUPYTERLAB ??= {};
  window._JUPYTERLAB.zcourse = { init(scope) { shared = scope; }, get: extension };
})();
