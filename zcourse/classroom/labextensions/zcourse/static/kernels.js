// A kernel takes some 150 MB, so only the pages last looked at keep theirs. The others wake when they are shown.
import { recall, remember } from "./storage.js";

const AWAKE = 3;
const REMEMBERED = 200;
const recent = () => recall("pages", []);

/** Whether a notebook is known to be a page of the course: if its tab is restored out of sight, it needs no kernel. */
export const startsAsleep = (path) => recent().includes(path);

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
