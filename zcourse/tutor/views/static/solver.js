// The Risolutore: a problem of the student's own, its questions, and their working.
import { action, connect, draft, fill, hostOf, make, multiline, say, viewRoot } from "./base.js";
import { download } from "./handing.js";

const TYPING_PAUSE_MS = 600;

/** Prints a whole page without leaving this one. */
function printPage(buffer) {
  document.querySelector(".zc-printing")?.remove();
  const frame = make("iframe", { className: "zc-printing", ariaHidden: "true", tabIndex: -1, srcdoc: new TextDecoder().decode(buffer) });
  frame.onload = () => frame.contentDocument.fonts.ready.then(() => frame.contentWindow.print());
  document.body.append(frame);
}

function inputControl({ name, value, example, options }) {
  if (options.length) return make("select", { name }, ...options.map(([option, text]) => new Option(text, option, false, option === value)));
  return Object.assign(make("input", { type: "text", name, value, placeholder: example, autocapitalize: "off", autocomplete: "off" }), { spellcheck: false });
}

/** Where the host has addresses, a button that gives the one of this problem. */
function sharing(host, area) {
  const address = make("input", { type: "text", readOnly: true, ariaLabel: "Il link di questo problema", hidden: true });
  const said = make("span", { className: "zc-quiet", role: "status" });
  const button = action("Copia il link", async () => {
    Object.assign(address, { value: host.linkTo(area.value), hidden: false }).select();
    const isCopied = await navigator.clipboard?.writeText(address.value).then(() => true, () => false);
    say(said, isCopied ? "Copiato: chi lo apre vede questo problema." : "Copialo da qui: chi lo apre vede questo problema.");
  });
  const element = make("div", { className: "zc-controls zc-share" }, button, address, said);
  function show() {
    element.hidden = !host?.linkTo || !area.value.trim();
    if (element.hidden || address.value === host.linkTo(area.value)) return;
    address.hidden = true;
    say(said, "");
  }
  return { element, show };
}

/** One question: a button that opens it, and under that its inputs and its working. */
function questionRow(first, post) {
  const controls = first.inputs.map(inputControl), method = make("select", { name: "method" }), worked = make("div");
  const send = () => post({ kind: "work", name: first.name, value: Object.fromEntries([...controls, method].map((each) => [each.name, each.value])) });
  const methods = make("label", {}, "Metodo", method), again = action("Ricalcola", send);
  const bar = make("div", { className: "zc-controls" }, ...controls.map((each, at) => make("label", {}, first.inputs[at].label, each)), again, methods);
  bar.onchange = (event) => event.target.matches("select") && send();
  bar.onkeydown = (event) => {
    if (event.key !== "Enter" || !event.target.matches("input")) return;
    event.preventDefault();
    send();
  };
  again.hidden = first.inputs.every((each) => each.options.length);
  const body = make("div", { className: "zc-solution", role: "region", ariaLabel: first.title, hidden: true }, make("h4", {}, first.title), bar, worked);
  const opener = action(first.title, () => {
    if (body.hidden) send();
    else post({ kind: "close", name: first.name });
    opener.ariaBusy = true;
  });
  function show(now) {
    [opener.ariaExpanded, opener.ariaBusy, body.hidden] = [Boolean(now.html), false, !now.html];
    method.replaceChildren(...now.methods.map(([name, title]) => new Option(title, name, false, name === now.method)));
    methods.hidden = now.methods.length < 2;
    fill(worked, now.html);
  }
  return { opener, body, show };
}

function renderSolver({ model, el }) {
  const first = model.get("view");
  const link = connect(model, {
    show: () => show(),
    told: ({ report }, [buffer]) => (report === "print" ? printPage(buffer) : download("risolutore.html", buffer, "text/html")),
  });
  const area = make("textarea", { rows: 4, ariaLabel: "Il tuo problema", autocapitalize: "off", placeholder: "H(z) = (1 + z^-1)/(1 - 0,5 z^-1)" });
  let pause, shownFor, rows = new Map();
  function send() {
    clearTimeout(pause);
    if (!first.isGiven) draft("solver", area.value);
    link.post({ kind: "text", value: area.value });
  }
  area.oninput = () => {
    clearTimeout(pause);
    pause = setTimeout(send, TYPING_PAUSE_MS);
    show();
  };
  multiline(area, send);
  let own = "";
  const restore = action("Rimetti il mio testo", () => { [area.value, own] = [own, ""]; send(); });
  const examples = first.examples.map(([label, text]) => action(label, () => {
    if (!first.examples.some(([, other]) => other === area.value)) own = area.value;
    area.value = text;
    send();
  }));
  const error = make("div", { className: "zc-error", role: "status" }), reading = make("div", { className: "zc-read", ariaLive: "polite" });
  const ring = make("select", { onchange: () => link.post({ kind: "ring", value: ring.selectedIndex }) });
  const rings = make("div", { className: "zc-controls" }, make("label", {}, "ROC", ring)), list = make("div", { className: "zc-questions" });
  const report = make("div", { className: "zc-controls" }, ...[["Stampa le domande aperte", "print"], ["Scarica come pagina", "file"]].map(([label, value]) => action(label, () => link.post({ kind: "report", value }))));
  const share = sharing(hostOf(model), area), results = make("div", {}, reading, rings, list, report, share.element);

  function arrange(questions) {
    rows = new Map(questions.map((question) => [question.name, questionRow(question, link.post)]));
    list.replaceChildren(...[...new Set(questions.map(({ group }) => group))].flatMap((group) => {
      const found = questions.filter((question) => question.group === group).map(({ name }) => rows.get(name));
      return [make("h3", {}, group), make("div", { className: "zc-controls" }, ...found.map((row) => row.opener)), ...found.map((row) => row.body)];
    }));
  }
  function show() {
    const view = model.get("view"), isCurrent = view.text === area.value;
    restore.hidden = !own;
    share.show();
    results.classList.toggle("zc-stale", !isCurrent);
    say(error, isCurrent ? view.error : "");
    fill(reading, view.reading.length ? `<h3>Ho letto</h3>${view.reading.map((line) => `<p>${line}</p>`).join("")}` : "");
    rings.hidden = !view.rings.length;
    const subject = JSON.stringify([view.text, view.ring]);
    if (shownFor !== subject) {
      shownFor = subject;
      ring.replaceChildren(...view.rings.map((text, at) => new Option(text, at, false, at === view.ring)));
      arrange(view.questions);
    }
    for (const question of view.questions) rows.get(question.name).show(question);
    report.hidden = !view.questions.some((question) => question.html);
  }
  area.value = first.text || draft("solver");
  if (area.value !== first.text) send();
  show();
  el.append(viewRoot("zc-solver zc-form", "Risolutore", area, make("div", { className: "zc-controls" }, make("span", { className: "zc-quiet" }, "Esempi:"), ...examples, restore), error, results, link.slow));
  return link.close;
}

export default { render: renderSolver };
