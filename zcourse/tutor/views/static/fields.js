// The fields of an answer, with their readings and verdicts. What is typed belongs to the browser: Python only
// ever says how it reads.
import { action, fill, make, multiline, say } from "./base.js";
import { rootPlane } from "./plane.js";

const CARET = "‸";
const READING_PAUSE_MS = 150;
const VERDICTS = {
  right: ["✓", "Giusta."],
  partial: ["◐", "In parte giusta."],
  wrong: ["✗", "Sbagliata."],
  unreadable: ["?", "Non riesco a leggerla."],
  read: ["●", "Registrata."],
  pending: ["…", "Da valutare."],
  failed: ["!", "Non sono riuscito a valutarla."],
};
const uniqueId = () => `zc-${Math.random().toString(36).slice(2)}`;

/** Buttons that type a symbol at the caret. They are one stop for Tab, and the arrows move among them. */
function symbolKeys(keys, input) {
  const buttons = keys.map(({ face, types, name }, at) => Object.assign(action(face, () => {
    const [before, after] = types.split(CARET), { selectionStart: start, selectionEnd: end } = input;
    const inside = after === undefined ? "" : input.value.slice(start, end);
    input.setRangeText(before + inside + (after ?? ""), start, end);
    input.focus();
    input.selectionStart = input.selectionEnd = start + before.length + inside.length;
    input.dispatchEvent(new Event("input"));
  }), { ariaLabel: name, title: name, tabIndex: at ? -1 : 0, onmousedown: (event) => event.preventDefault() }));
  const bar = make("div", { className: "zc-keys", role: "toolbar", ariaLabel: `Simboli per ${input.ariaLabel}` }, ...buttons);
  bar.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    const next = buttons.at((buttons.indexOf(event.target) + by) % buttons.length);
    for (const button of buttons) button.tabIndex = button === next ? 0 : -1;
    next.focus();
  };
  return bar;
}

function formulaField(part, value, typed) {
  const input = make("input", { type: "text", id: uniqueId(), name: part.name, value, placeholder: part.how, ariaLabel: part.spoken, autocomplete: "off", autocapitalize: "off" });
  input.spellcheck = false;
  input.oninput = () => {
    if (/\p{Cc}/u.test(input.value)) input.value = input.value.replace(/\p{Cc}/gu, " ");
    typed(input.value);
  };
  const keys = symbolKeys(part.keys, input);
  const label = make("label", { htmlFor: input.id, innerHTML: part.label });
  return { elements: [label, input, keys], inputs: [input], write(text) { input.value = text; input.oninput(); }, lock(locked) { input.readOnly = keys.hidden = locked; } };
}

function textField(part, value, typed) {
  const area = make("textarea", { id: uniqueId(), name: part.name, value, rows: 6, placeholder: `Scrivi ${part.how}`, ariaLabel: part.spoken });
  area.oninput = () => typed(area.value);
  multiline(area, () => area.blur());
  return { elements: [make("label", { htmlFor: area.id, innerHTML: part.label }), area], inputs: [area], lock(locked) { area.readOnly = locked; } };
}

function tickField(part, value, typed) {
  const name = uniqueId(), ticked = value === part.text ? part.ticked : value.split(", ");
  const inputs = part.options.map(([option]) => make("input", { type: part.control, name, value: option, checked: ticked.includes(option) }));
  const labels = part.options.map(([, html], at) => make("label", {}, inputs[at], make("span", { innerHTML: html })));
  const legend = make("div", { id: uniqueId(), className: "zc-legend", innerHTML: part.rule || part.label, ariaLabel: part.rule ? null : part.spoken });
  const group = make("div", { className: part.rule ? "zc-ticks zc-options" : "zc-ticks", role: part.control === "radio" ? "radiogroup" : "group" }, ...labels);
  group.setAttribute("aria-labelledby", legend.id);
  group.onchange = () => typed(inputs.filter((input) => input.checked).map((input) => input.value).join(", "));
  return { elements: [legend, group], inputs, lock(locked) { for (const input of inputs) input.disabled = locked; } };
}

function partRow(part, value, typed) {
  const build = { formula: formulaField, text: textField, radio: tickField, checkbox: tickField }[part.control];
  const field = build?.(part, value, typed) ?? { elements: [], inputs: [], lock() {} };
  const reading = make("div", { id: uniqueId(), className: "zc-reading", ariaLive: "polite" });
  const [icon, word, remarks, cause] = [make("span", { className: "zc-icon", ariaHidden: "true" }), make("strong"), make("span"), make("pre")];
  const verdict = make("div", { id: uniqueId(), className: "zc-verdict", role: "status" }, icon, make("div", {}, word, " ", remarks, cause));
  const element = make("div", { className: `zc-part zc-${part.control}-part` }, ...field.elements, reading, verdict);
  for (const input of field.inputs) input.setAttribute("aria-describedby", `${reading.id} ${verdict.id}`);

  function read(now) {
    if (now.control === "none") say(reading, now.status === "blank" ? "Qui serve Python: scrivi la funzione nella sua cella e premi Maiusc+Invio." : "");
    if (now.control === "text") fill(reading, now.text.includes("$") ? now.preview : "");
    if (now.control !== "formula") return;
    const content = document.createElement("div");
    if (now.reading) content.innerHTML = `<span class="zc-quiet">Leggo:</span> ${now.reading}`;
    else if (!now.text.trim()) content.append(make("span", { className: "zc-quiet" }, ...now.examples.flatMap((example, at) => [at ? " oppure " : "Si scrive così: ", make("code", {}, example)])));
    else if (!now.checked) content.append(make("span", { className: "zc-quiet" }, `Per ora non si legge. ${now.cause.split("\n")[0]}`));
    fill(reading, content.innerHTML);
  }
  /** `now` is Python's last word on this part, and `isCurrent` whether it is about what the field holds. */
  function show(now, isCurrent, locked) {
    field.lock(locked);
    if (isCurrent) read(now);
    const status = isCurrent && now.checked && VERDICTS[now.status] ? now.status : "";
    element.dataset.status = status;
    say(icon, VERDICTS[status]?.[0] ?? "");
    say(word, VERDICTS[status]?.[1] ?? "");
    fill(remarks, status ? now.remarks : "");
    say(cause, status ? now.cause : "");
    for (const input of field.inputs) input.ariaInvalid = ["partial", "wrong", "unreadable"].includes(status);
  }
  return { element, show, write: field.write, focus: () => field.inputs[0]?.focus() };
}

/** `written(values)` runs at every change, before Python hears of it. */
export function fieldSet(firstParts, { post, values = {}, written }) {
  const texts = Object.fromEntries(firstParts.map((part) => [part.name, values[part.name] ?? part.text]));
  const unsent = new Set(firstParts.filter((part) => texts[part.name] !== part.text).map((part) => part.name));
  let parts = firstParts, locked = false, pause;
  function send() {
    clearTimeout(pause);
    for (const name of unsent) post({ kind: "type", name, value: texts[name] });
    unsent.clear();
  }
  function check() {
    send();
    post({ kind: "check" });
  }
  function show(now, isLocked = false) {
    [parts, locked] = [now, isLocked];
    now.forEach((part, at) => { rows[at].show(part, part.text === texts[part.name], locked); });
    for (const [at, plane] of planes) plane.show(now.slice(at, at + 2).map((part) => part.text === texts[part.name] && part.plane.points), locked);
  }
  const rows = firstParts.map((part) => partRow(part, texts[part.name], (text) => {
    texts[part.name] = text;
    written?.(texts);
    unsent.add(part.name);
    clearTimeout(pause);
    pause = setTimeout(send, READING_PAUSE_MS);
    show(parts, locked);
  }));
  // Poles come just before their zeros, and the two share one plane.
  const placed = firstParts.flatMap((part, at) => (part.plane ? [at] : [])).filter((_, count) => count % 2 === 0);
  const planes = new Map(placed.map((at) => [at, rootPlane(firstParts[at].plane, (side, text) => rows[at + side].write(text))]));
  const element = make("div", {}, ...rows.flatMap((row, at) => [
    ...(firstParts[at].prompt ? [make("div", { className: "zc-item", innerHTML: firstParts[at].prompt })] : []),
    ...(planes.has(at) ? [planes.get(at).element] : []),
    row.element,
  ]));
  element.onkeydown = (event) => {
    if (event.key !== "Enter" || !event.target.matches("input") || event.isComposing || locked) return;
    event.preventDefault();
    check();
  };
  const isUnchecked = () => parts.some((part) => !part.checked || part.text !== texts[part.name]);
  if (unsent.size) check();
  return { element, show, check, isUnchecked, focus: () => rows[0].focus() };
}
