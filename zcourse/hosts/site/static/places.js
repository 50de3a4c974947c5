// Where things are. This file is in app/<version>/, wherever the site has been put.

export const ROOT = new URL("../../", import.meta.url);
export const APP = new URL(".", import.meta.url).href.slice(ROOT.href.length, -1);

/** The address of a notebook's page, from its path in the course's folder. */
export function addressOf(path) {
  return new URL(path.replace("notebooks/00_indice.", "index.").replace(/\.ipynb(?=#|$)/, ".html"), ROOT).href;
}

export async function readPlan() {
  const response = await fetch(new URL("plan.json", import.meta.url));
  if (!response.ok) throw new Error(`plan.json: ${response.status}`);
  return response.json();
}

/** Several sites can share an origin, and so its caches. */
export const CACHES = `zcourse ${ROOT.pathname} `;

/** Undefined where the browser has none to give, as over plain http. */
export const openCache = (name) => globalThis.caches?.open(CACHES + name).catch(() => undefined);
