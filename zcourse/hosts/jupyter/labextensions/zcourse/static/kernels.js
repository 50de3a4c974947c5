// A kernel takes some 150 MB, so only the pages last looked at keep theirs. The others wake when they are shown.
import { recall, remember } from "./storage.js";

const AWAKE = 3;
const REMEMBERED = 200;
const recent = () => recall("pages", []);

const courseOf = (path) => /^(.*\/)?(?:notebooks|exercises|solutions)\/[^/]+$/.exec(path)?.slice(1).join();

/** Whether a notebook, not yet read, lies in a copy of the course that this browser has opened before. */
export const isInCourse = (path) => courseOf(path) !== undefined && recent().some((each) => courseOf(each) === courseOf(path));

/**
 * Typesetting a lesson blocks the browser for a second or two, and JupyterLab would ask for its kernel only then.
 * A tab that is being restored gets none until it is looked at.
 */
export async function startEarly(panel, { app, post }, isRestoring) {
  const { sessionContext, context } = panel;
  sessionContext.kernelPreference = { ...sessionContext.kernelPreference, shouldStart: false };
  if (isRestoring) return;
  const options = { path: context.path, name: context.path.split("/").at(-1), type: "notebook", kernel: { name: app.serviceManager.kernelspecs.specs?.default } };
  // Not by the session manager: it would connect, and only a kernel's first connection gets its widgets.
  await post("api/sessions", options).catch(console.warn);
}

/** Gives a session its kernel, unless it has one. For a path that has one running, the server hands back that one. */
export async function kernelOf(context, { kernelspecs }) {
  const { sessionContext } = context, { specs } = kernelspecs, name = context.model.defaultKernelName;
  await sessionContext.ready;
  if (!sessionContext.session?.kernel || sessionContext.session.kernel.status === "dead") {
    await sessionContext.changeKernel({ name: specs.kernelspecs[name] ? name : specs.default });
  }
  await sessionContext.session.kernel.info;
  return sessionContext.session.kernel;
}

/** Notes that `path` is in use, and stops the idle kernels of older pages, those of closed browser tabs too. */
export async function keepFew(sessions, path, pages) {
  const paths = [path, ...recent().filter((each) => each !== path)].slice(0, REMEMBERED);
  remember("pages", paths);
  await sessions.refreshRunning();
  const known = [...new Set([...paths, ...pages.map((page) => page.path)])];
  const running = known.flatMap((each) => [...sessions.running()].filter((session) => session.path === each));
  for (const session of running.slice(AWAKE)) {
    const page = pages.find((each) => each.path === session.path);
    if (page ? page.isIdle : session.kernel?.execution_state !== "busy") {
      // Another browser tab may have stopped it first.
      await (page?.session.session ? page.session.shutdown() : sessions.shutdown(session.id)).catch(() => {});
    }
  }
}
