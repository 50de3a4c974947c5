// Gives each notebook of the course a `Page`, and each view its host.
import { hostFor } from "./host.js";
import { keepFew, startsAsleep } from "./kernels.js";
import { Page } from "./page.js";
import { present, turnPages } from "./slides.js";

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
  for (const name of ["fonts.css", "page.css", "slides.css"]) {
    document.head.append(Object.assign(document.createElement("link"), { rel: "stylesheet", href: new URL(name, import.meta.url) }));
  }
  const config = JSON.parse(document.getElementById("jupyter-config-data").textContent);
  const pages = new Map();
  const all = () => [...pages.values()];
  const course = {
    ...lab,
    app,
    root: config.serverRoot ?? "",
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
  async function follow(panel) {
    if (startsAsleep(panel.context.path)) panel.sessionContext.kernelPreference = { ...panel.sessionContext.kernelPreference, shouldStart: false };
    await panel.context.ready;
    // What is no longer a notebook of the course gets its kernel as any other does.
    if (!pageOf(panel) && startsAsleep(panel.context.path)) {
      await panel.sessionContext.ready;
      if (!panel.sessionContext.session) await panel.sessionContext.changeKernel({ name: app.serviceManager.kernelspecs.specs?.default });
    }
  }
  tracker.forEach(follow);
  tracker.widgetAdded.connect((_, panel) => follow(panel));
  lab.NotebookActions.executionScheduled.connect((_, { cell }) => { for (const page of all()) page.scheduled(cell.model); });
  lab.NotebookActions.executed.connect((_, { cell, success }) => { for (const page of all()) page.executed(cell.model, success); });

  globalThis.zcourseHost = (token) => all().map((page) => hostFor(page, token)).find(Boolean);
  window.addEventListener("focus", () => { for (const page of all()) page.lookedAt(); });
  document.addEventListener("visibilitychange", () => { if (document.hidden) course.save(); else for (const page of all()) page.lookedAt(); });
  window.addEventListener("keydown", (event) => turnPages(app, event), true);
  document.addEventListener("load", (event) => describePicture(app, event.target), true);
  if (config.zcourseSlides) present(app, config.zcourseSlides, pageOf);
}
