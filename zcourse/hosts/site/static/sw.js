// The service worker: a page comes from the network if that answers, and otherwise from what offline.js has kept.

const PATIENCE_MS = 4000;
const FIXED = /^(app|python)\//;

async function keptFor(address) {
  // Some hosts drop `.html` from addresses.
  for (const ending of ["", "index.html", ".html"]) {
    const found = await caches.match(address + ending);
    if (found) return found;
  }
}

async function answer(request) {
  const address = request.url.replace(/[?#].*/, ""), kept = await keptFor(address);
  if (!kept) return fetch(request);
  if (FIXED.test(address.slice(self.registration.scope.length))) return kept;
  const fresh = fetch(request, { cache: "no-cache" }).then((response) => (response.status < 500 ? response : kept), () => kept);
  return Promise.race([fresh, new Promise((resolve) => setTimeout(resolve, PATIENCE_MS, kept))]);
}

self.addEventListener("install", () => self.skipWaiting());
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("fetch", (event) => {
  const { method, url, cache } = event.request;
  if (method === "GET" && cache !== "no-store" && url.startsWith(self.registration.scope)) event.respondWith(answer(event.request));
});
