// Python's files: downloaded once, and then kept by the browser.
import { openCache, ROOT } from "./places.js";

/** The files of an uncompressed pack, by name. `_packed` in hosts/site/packs.py writes it. */
export function unpacked(bytes) {
  let at = bytes.indexOf(10) + 1;
  return new Map(JSON.parse(new TextDecoder().decode(bytes.subarray(0, at))).map(([name, size]) => {
    at += size;
    return [name, bytes.subarray(at - size, at)];
  }));
}

export const kept = async (pack) => (await openCache("python"))?.match(new URL(pack.path, ROOT));

export async function keep(pack, content) {
  await (await openCache("python"))?.put(new URL(pack.path, ROOT), new Response(content)).catch(console.warn);
}

const inflated = async (stream) => new Uint8Array(await new Response(stream.pipeThrough(new DecompressionStream("gzip"))).arrayBuffer());

/** `heard(count)` follows the bytes as they come. A pack is kept only once its checksum has held. */
export async function load(pack, heard = () => {}) {
  const stored = await kept(pack).then((response) => response && inflated(response.body)).catch(console.warn);
  if (stored) {
    heard(pack.size, true);
    return stored;
  }
  const response = await fetch(new URL(pack.path, ROOT), { cache: "no-store" }), chunks = [];
  if (!response.ok) throw new Error(`${pack.path}: ${response.status}`);
  const bytes = await inflated(response.body.pipeThrough(new TransformStream({
    transform(chunk, next) {
      chunks.push(chunk);
      heard(chunk.length);
      next.enqueue(chunk);
    },
  })));
  await keep(pack, new Blob(chunks));
  return bytes;
}

/** For an import, which cannot wait for a promise. The pack is still compressed. */
export function loadNow(pack) {
  const request = Object.assign(new XMLHttpRequest(), { responseType: "arraybuffer" });
  request.open("GET", new URL(pack.path, ROOT), false);
  request.send();
  if (request.status !== 200) throw new Error(`${pack.path}: ${request.status}`);
  return request.response;
}
