// Python, away from the page's thread. It answers one request at a time.
import { keep, kept, load, loadNow, unpacked } from "./packs.js";
import { readPlan } from "./places.js";

const HOME = "/course";
const EMPTY_ZIP = Uint8Array.of(0x50, 0x4b, 5, 6, ...new Array(18).fill(0));
const addressOf = (bytes, type) => URL.createObjectURL(new Blob([bytes], { type }));

function install(FS, bytes) {
  for (const [name, content] of unpacked(bytes)) {
    FS.mkdirTree(`${HOME}/${name.slice(0, name.lastIndexOf("/") + 1)}`);
    FS.writeFile(`${HOME}/${name}`, content, { canOwn: true });
  }
}

async function startPyodide(runtime, others) {
  const files = unpacked(runtime), script = (name) => import(addressOf(files.get(name), "text/javascript"));
  const [{ loadPyodide }, { default: createPyodideModule }] = await Promise.all([script("pyodide.mjs"), script("pyodide.asm.mjs")]);
  // Pyodide can take its binary only from an address.
  const network = globalThis.fetch, wasm = addressOf(files.get("pyodide.asm.wasm"), "application/wasm");
  globalThis.fetch = (address) => network(String(address).endsWith("pyodide.asm.wasm") ? wasm : address);
  try {
    return await loadPyodide({
      indexURL: new URL(".", import.meta.url).href,
      createPyodideModule,
      env: { PYTHONPATH: HOME },
      stdLibURL: addressOf(EMPTY_ZIP),
      lockFileContents: new TextDecoder().decode(files.get("lock.json")),
      fsInit: (FS) => { for (const pack of others) install(FS, pack); },
    });
  } finally {
    globalThis.fetch = network;
    URL.revokeObjectURL(wasm);
  }
}

async function start() {
  const { pyodide: runtime, later, ...others } = (await readPlan()).packs, first = [runtime, ...Object.values(others)];
  const total = first.reduce((sum, { size }) => sum + size, 0);
  let done = 0, isKept = true;
  const [binary, ...rest] = await Promise.all(first.map((pack) => load(pack, (count, stored = false) => {
    [done, isKept] = [done + count, isKept && stored];
    if (!isKept) postMessage({ progress: { done, total } });
  })));
  const pyodide = await startPyodide(binary, rest);
  let waiting, hasLater = false;
  function fetchLater() {
    if (hasLater) return;
    postMessage({ later: true });
    const packed = waiting ?? loadNow(later), plain = pyodide.pyimport("zlib").decompress(pyodide.toPy(packed), 31);
    install(pyodide.FS, plain.toJs());
    plain.destroy();
    if (!waiting) keep(later, packed);
    [waiting, hasLater] = [undefined, true];
  }
  const handle = pyodide.pyimport("zcourse.hosts.site.worker").start(fetchLater);
  return async (request) => {
    if (!hasLater) waiting ??= await (await kept(later))?.arrayBuffer();
    return handle(request);
  };
}

const started = start();
started.then(() => postMessage({ ready: true }), (error) => postMessage({ failure: String(error) }));
globalThis.onmessage = async ({ data }) => {
  try {
    postMessage({ reply: await (await started)(data) });
  } catch (error) {
    postMessage({ failure: String(error) });
  }
};
