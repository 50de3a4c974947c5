// Gives each notebook of the course a `Page`, and each view its host.
import { hostFor } from "./host.js";
import { isInCourse, keepFew, kernelOf, startEarly } from "./kernels.js";
import { Page } from "./page.js";
import { Presenter } from "./slides.js";

// JupyterLab ignores the alternative text that an image output carries.
function describePicture(app, image) {
  if (!image.matches?.(".jp-RenderedImage img")) return;
  const cells = [...app.shell.widgets("main")].flatMap((panel) => panel.content?.widgets ?? []);
  const outputs = cells.find((cell) => cell.node?.contains(image))?.model.outputs?.toJSON() ?? [];
  const output = outputs.find((each) => image.src.endsWith(each.data?.["image/png"]));
  image.alt ||= output?.metadata?.["image/png"]?.alt ?? "";
}

/** `lab` holds the parts of JupyterLab's own modules that the pages use. */
export function activate(app, tracker, lab) {
  const font = `${app.serviceManager.serverSettings.baseUrl}zcourse/font/fonts.css`;
  for (const name of [font, "page.css", "slides.css"]) {
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, import.meta.url) }));
  }
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const pages = new Map();
  const all = () => [...pages.values()];
  const course = {
    ...lab,
    app,
    root: config.serverRoot ?? "",
    async post(endpoint, body) {
      const settings = app.serviceManager.serverSettings;
      const response = await lab.ServerConnection.makeRequest(settings.baseUrl + endpoint, { method: "POST", body: JSON.stringify(body) }, settings);
      if (!response.ok) throw new Error(`${endpoint} answered ${response.status}`);
      return response.json();
    },
    awoke: (page) => keepFew(app.serviceManager.sessions, page.path, all()),
    save: async () => (await Promise.all(all().map((page) => page.saver.flush()))).every(Boolean),
  };

  function pageOf(panel) {
    const { context } = panel;
    if (!context.isReady || panel.isDisposed || !context.model.getMetadata("zcourse")) return undefined;
    if (!pages.has(context)) {
      pages.set(context, new Page(context, course));
      context.disposed.connect(() => pages.delete(context));
    }
    pages.get(context).adopt(panel);
    return pages.get(context);
  }
  const presenter = new Presenter(app, pageOf);
  let isRestoring = true;
  app.restored.then(() => { isRestoring = false; });
  async function follow(panel) {
    const { context } = panel, isEarly = !context.isReady && isInCourse(context.path);
    if (isEarly) await startEarly(panel, course, isRestoring);
    await context.ready;
    presenter.offer(panel, lab.CommandToolbarButton);
    if (!pageOf(panel) && isEarly && !panel.isDisposed) await kernelOf(context, app.serviceManager);
  }
  tracker.forEach(follow);
  tracker.widgetAdded.connect((_, panel) => follow(panel));
  lab.NotebookActions.executionScheduled.connect((_, { cell }) => { for (const page of all()) page.scheduled(cell.model); });
  lab.NotebookActions.executed.connect((_, { cell, success }) => { for (const page of all()) page.executed(cell.model, success); });

  globalThis.zcourseHost = (token) => all().map((page) => hostFor(page, token)).find(Boolean);
  window.addEventListener("focus", () => { for (const page of all()) page.lookedAt(); });
  document.addEventListener("visibilitychange", () => { if (document.hidden) course.save(); else for (const page of all()) page.lookedAt(); });
  document.addEventListener("load", (event) => describePicture(app, event.target), true);
  if (config.zcourseSlides) presenter.open(config.zcourseSlides);
}
