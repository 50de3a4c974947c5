// Bringing a downloaded sheet back, and the copies that the site has kept.
import { addressOf } from "./places.js";
import { action, make, say } from "./views/base.js";
import { confirmed, download } from "./views/handing.js";

const ARCHIVE = "prove_svolte/";
const MAX_BYTES = 30e6;

const encoded = (file) => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.replace(/^data:(.*,)?/, "")), onerror: reject });
  reader.readAsDataURL(file);
});

export function offerLoading(site) {
  const panel = document.querySelector(".loading");
  if (!panel) return;
  const [button, input, said] = ["button", "input", "[role=alert]"].map((selector) => panel.querySelector(selector));
  button.onclick = () => input.click();
  async function bring(file) {
    if (file.size > MAX_BYTES) return { refusal: "Questo file è troppo grande per essere un foglio del corso." };
    return site.python.ask("load", await encoded(file));
  }
  input.onchange = async () => {
    if (!input.files.length) return;
    say(said, "Leggo il file…");
    const { result, refusal } = await bring(input.files[0]).catch(() => ({ refusal: "Non sono riuscito a leggere il file: riprova." }));
    input.value = "";
    say(said, refusal ?? "");
    if (!result) return;
    await site.go(addressOf(result[0]));
    site.say("notice", result[1], true);
  };
}

export function listCopies(store) {
  const copies = [...store.all()].filter(([name, text]) => name.startsWith(ARCHIVE) && text).sort();
  const rows = copies.map(([name, text]) => {
    const file = name.slice(ARCHIVE.length), remove = confirmed("Elimina", () => "La copia non si potrà recuperare.", () => {
      store.set(name, "");
      listCopies(store);
    });
    return make("div", { className: "zc-controls" }, make("code", {}, file), action("Scarica", () => download(file, text)), remove);
  });
  document.querySelector(".copies")?.replaceChildren(...(rows.length ? [make("h3", {}, "Copie conservate"), ...rows] : []));
}
