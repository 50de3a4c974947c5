// Keeps the whole site in the browser. An older export is dropped only when this one is all there.
import { kept, load } from "./packs.js";
import { APP, CACHES, openCache, ROOT, readPlan } from "./places.js";

const AT_ONCE = 4;

async function keepFiles(cache, names) {
  const known = new Set((await cache.keys()).map(({ url }) => url));
  const lacking = names.map((name) => new URL(name, ROOT).href).filter((address) => !known.has(address));
  await Promise.all(Array.from({ length: AT_ONCE }, async () => {
    while (lacking.length) {
      // `no-store` tells the service worker not to answer with an older copy.
      const address = lacking.shift(), response = await fetch(address, { cache: "no-store" });
      if (!response.ok) throw new Error(`${address}: ${response.status}`);
      // A response that was redirected could not stand for a page.
      await cache.put(address, new Response(await response.blob(), { headers: { "Content-Type": response.headers.get("Content-Type") } }));
    }
  }));
}

/** Says whether the site now works offline. */
export async function keepSite() {
  if (!navigator.serviceWorker || !globalThis.caches) return false;
  await navigator.serviceWorker.register(new URL("sw.js", ROOT));
  const { packs, files } = await readPlan();
  for (const pack of Object.values(packs)) if (!(await kept(pack))) await load(pack);
  await keepFiles(await openCache(APP), files);
  await navigator.serviceWorker.ready;
  // A tab of an older export must not drop the newer one.
  const current = await fetch(new URL(`${APP}/plan.json`, ROOT), { cache: "no-store" }).then(({ ok }) => ok, () => false);
  const python = await openCache("python"), wanted = Object.values(packs).map(({ path }) => new URL(path, ROOT).href);
  for (const name of current ? await caches.keys() : []) if (name.startsWith(`${CACHES}app/`) && name !== CACHES + APP) await caches.delete(name);
  for (const request of current ? await python.keys() : []) if (!wanted.includes(request.url)) await python.delete(request);
  return (await Promise.all(Object.values(packs).map(kept))).every(Boolean);
}
