// Going from page to page without leaving the document, so that Python starts only once.
import { APP, addressOf, ROOT } from "./places.js";

/** Views link to notebooks, as they do in JupyterLab. */
function mendLinks() {
  for (const link of document.querySelectorAll('a[href^="../"][href*=".ipynb"]')) link.href = addressOf(link.getAttribute("href").slice(3));
}

function scrollToPlace(top) {
  const name = new URLSearchParams(`name=${location.hash.slice(1).replaceAll("+", "%2B")}`).get("name");
  const target = top === undefined && name && document.getElementById(name);
  if (target) target.scrollIntoView();
  else scrollTo(0, top ?? 0);
  const heading = target || document.querySelector("h1");
  if (heading) Object.assign(heading, { tabIndex: -1 }).focus({ preventScroll: true });
}

/** `leave` and `arrive` run on either side of each change of page. Returns the function that goes to an address. */
export function travel({ leave, arrive }) {
  let path = location.pathname, trip = 0;
  async function go(address, isNew = true) {
    const mine = ++trip, response = await fetch(address, { cache: "no-cache" }).catch(() => undefined);
    const next = response?.ok && new DOMParser().parseFromString(await response.text(), "text/html");
    if (mine !== trip) return;
    // A page of a newer export needs its own scripts.
    if (next?.body?.dataset.app !== APP) return void (isNew ? location.assign(address) : location.reload());
    if (isNew) {
      history.replaceState({ top: scrollY }, "");
      history.pushState(null, "", address);
    }
    leave();
    path = location.pathname;
    document.title = next.title;
    document.body = document.adoptNode(next.body);
    scrollToPlace(history.state?.top);
    await arrive();
  }
  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[href]");
    if (!link || event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey || event.altKey) return;
    if (!link.href.startsWith(ROOT.href) || !link.pathname.endsWith(".html") || (link.pathname === path && link.hash)) return;
    event.preventDefault();
    go(link.href);
  });
  addEventListener("popstate", () => location.pathname !== path && go(location.href, false));
  new MutationObserver(mendLinks).observe(document.documentElement, { childList: true, subtree: true });
  return go;
}
