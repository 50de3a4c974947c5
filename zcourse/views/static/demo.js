// The browser's half of a demo. It knows no mathematics: it shows what Python drew and reports input.
import { connect, make } from "./base.js";

const SVG = "http://www.w3.org/2000/svg";
const SNAP_PIXELS = 6;
const TYPING_PAUSE_MS = 350;

function makeSvg(tag, attributes = {}) {
  const element = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

const italian = (value) => String(Number(value.toPrecision(4))).replace(".", ",");
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** The row of controls. Elements are kept between scenes, so that focus and typing survive. */
function controls(post) {
  const row = make("div", { className: "zc-controls" });
  const known = new Map();
  function create({ kind, name, label }) {
    const send = (value) => post({ kind, name, value });
    if (kind === "button" || kind === "sound") {
      const input = make("button", { type: "button", className: `zc-${kind}`, onclick: () => send() }, label);
      return { element: input, input };
    }
    const input = make(kind === "choice" ? "select" : "input");
    const title = make("span"), output = make("output");
    if (kind === "slider") {
      input.type = "range";
      input.oninput = () => { output.value = italian(input.valueAsNumber); send(input.valueAsNumber); };
    } else if (kind === "toggle") {
      input.type = "checkbox";
      input.onchange = () => send(input.checked);
    } else if (kind === "choice") {
      input.onchange = () => send(input.selectedIndex);
    } else {
      let pause;
      const submit = () => { clearTimeout(pause); delete input.dataset.typing; send(input.value); };
      Object.assign(input, { type: "text", spellcheck: false, autocomplete: "off" });
      input.oninput = () => { clearTimeout(pause); input.dataset.typing = "yes"; pause = setTimeout(submit, TYPING_PAUSE_MS); };
      input.onkeydown = (event) => { if (event.key === "Enter") submit(); };
    }
    input.name = name;
    const element = make("label", { className: `zc-${kind}` }, title, input, ...(kind === "slider" ? [output] : []));
    return { element, input, title, output };
  }
  function refresh({ input, title, output }, control, error) {
    if (title) title.textContent = control.label;
    if (control.kind === "slider") {
      Object.assign(input, { min: control.low, max: control.high, step: control.step, value: control.value });
      output.value = italian(control.value);
    } else if (control.kind === "toggle") {
      input.checked = control.value;
    } else if (control.kind === "choice") {
      if (String([...input.options].map((option) => option.text)) !== String(control.options)) {
        input.replaceChildren(...control.options.map((text) => new Option(text)));
      }
      input.selectedIndex = control.value;
    } else if (control.kind === "formula") {
      input.setAttribute("aria-invalid", Boolean(error) && input.value !== control.value);
      if (!error && !input.dataset.typing && input.value !== control.value) input.value = control.value;
    }
  }
  function show(view) {
    const elements = view.controls.map((control) => {
      const key = `${control.kind}/${control.name}`;
      if (!known.has(key)) known.set(key, create(control));
      refresh(known.get(key), control, view.error);
      return known.get(key).element;
    });
    for (const element of [...row.children]) if (!elements.includes(element)) element.remove();
    elements.forEach((element, at) => { if (row.children[at] !== element) row.insertBefore(element, row.children[at] ?? null); });
  }
  return { element: row, show };
}

/** The panels, and above them the points to drag, which move at once without waiting for Python. */
function picture(post) {
  const svg = makeSvg("svg", { class: "zc-picture", role: "group" });
  const marks = makeSvg("g", { class: "zc-marks" }), layer = makeSvg("g");
  svg.append(marks, layer);
  const known = new Map();
  let panels = [], markup = "";

  function toPixels({ box, limits }, [x, y]) {
    return [box[0] + (box[2] * (x - limits[0])) / (limits[1] - limits[0]), box[1] + (box[3] * (limits[3] - y)) / (limits[3] - limits[2])];
  }
  function toData({ box, limits }, event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    return [limits[0] + ((x - box[0]) / box[2]) * (limits[1] - limits[0]), limits[3] - ((y - box[1]) / box[3]) * (limits[3] - limits[2])];
  }
  const unit = (low, high) => 10 ** Math.floor(Math.log10((high - low) / 100));
  const rounded = (value, low, high) => Number((Math.round(clamp(value, low, high) / unit(low, high)) * unit(low, high)).toPrecision(12));

  function settled({ box, limits }, [x, y], snapPixels) {
    [x, y] = [rounded(x, limits[0], limits[1]), rounded(y, limits[2], limits[3])];
    const near = (snapPixels * (limits[1] - limits[0])) / box[2];
    if (Math.abs(y) < near) y = 0;
    if (Math.abs(x) < near && y === 0) x = 0;
    const radius = Math.hypot(x, y);
    return Math.abs(radius - 1) < near ? [x / radius, y / radius] : [x, y];
  }
  function place(item) {
    const [x, y] = item.handle.at, panel = panels[item.handle.panel], side = item.flipped ? -1 : 1;
    item.grips.forEach((grip, twin) => {
      const [left, top] = toPixels(panel, [x, twin ? -side * y : side * y]);
      grip.setAttribute("transform", `translate(${left} ${top})`);
      grip.style.display = twin && !item.handle.mirrored ? "none" : "";
    });
    item.grips[0].setAttribute("aria-label", `${item.handle.description}: ${italian(x)}; ${italian(side * y)}. Si sposta con le frecce.`);
  }
  function move(item, [x, y], snapPixels) {
    const { handle } = item, [oldX, oldY] = handle.at;
    const wanted = [handle.moves === "y" ? oldX : x, handle.moves === "x" ? oldY : y];
    const to = settled(panels[handle.panel], wanted, handle.snaps ? snapPixels : 0);
    handle.at = [handle.moves === "y" ? oldX : to[0], handle.moves === "x" ? oldY : to[1]];
    item.flipped = false;
    place(item);
    post({ kind: "move", name: handle.name, index: handle.index, value: handle.at });
  }
  function create() {
    const item = { grips: [0, 1].map((twin) => makeSvg("g", twin ? { class: "zc-twin" } : { class: "zc-handle", tabindex: 0, role: "application" })) };
    const remove = () => item.handle.removable && post({ kind: "remove", name: item.handle.name, index: item.handle.index });
    item.grips.forEach((grip, twin) => {
      grip.onpointerdown = (event) => {
        event.preventDefault();
        grip.setPointerCapture(event.pointerId);
        item.grips[0].focus({ preventScroll: true });
        item.held = true;
      };
      grip.onpointermove = (event) => {
        if (!item.held) return;
        const [x, y] = toData(panels[item.handle.panel], event);
        move(item, [x, twin ? -y : y], SNAP_PIXELS);
      };
      grip.onlostpointercapture = () => { item.held = false; post({ kind: "release", name: "" }); };
      grip.ondblclick = remove;
      // Chromium ignores touch-action inside an SVG, and would scroll the page instead.
      grip.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    });
    item.grips[0].onkeydown = (event) => {
      const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!arrow && !["Delete", "Backspace"].includes(event.key)) return;
      event.preventDefault();
      if (!arrow) return void remove();
      const { limits } = panels[item.handle.panel], [x, y] = item.handle.at, stride = event.shiftKey ? 1 : 5;
      const to = [x + arrow[0] * stride * unit(limits[0], limits[1]), (item.flipped ? -y : y) + arrow[1] * stride * unit(limits[2], limits[3])];
      move(item, to, event.shiftKey ? 0 : SNAP_PIXELS / 4);
    };
    layer.append(...item.grips.toReversed());
    return item;
  }
  svg.onclick = (event) => {
    if (layer.contains(event.target)) return;
    for (const panel of panels.filter((each) => each.adds)) {
      const [x, y] = toData(panel, event), [left, right, bottom, top] = panel.limits;
      if (x > left && x < right && y > bottom && y < top) post({ kind: "add", name: panel.adds, value: settled(panel, [x, y], SNAP_PIXELS) });
    }
  };
  function show(view, idle) {
    panels = view.panels;
    svg.setAttribute("viewBox", `0 0 ${view.size[0]} ${view.size[1]}`);
    svg.setAttribute("aria-label", view.alt);
    if (markup !== view.markup) marks.innerHTML = markup = view.markup;
    const present = new Set();
    for (const handle of view.handles) {
      const key = `${handle.name}/${handle.index}/${handle.panel}`;
      present.add(key);
      if (!known.has(key)) known.set(key, create());
      const item = known.get(key), old = item.handle;
      if (old?.glyph !== handle.glyph) item.grips.forEach((grip) => { grip.innerHTML = `<circle class="zc-halo" r="15"/>${handle.glyph}`; });
      item.grips[0].dataset.name = handle.name;
      const follows = !old || (idle && !item.held);
      // Python may answer with the conjugate of where the point was left: keep it under the pointer.
      if (follows) item.flipped = Boolean(old) && handle.mirrored && handle.at[1] * (item.flipped ? -old.at[1] : old.at[1]) < 0;
      item.handle = { ...handle, at: follows ? handle.at : old.at };
      place(item);
    }
    for (const [key, item] of known) {
      if (!present.has(key)) { item.grips.forEach((grip) => grip.remove()); known.delete(key); }
    }
  }
  return { element: svg, show };
}

/** A worked solution, revealed one step at a time. */
function blackboard() {
  const list = make("ol", { className: "zc-board", tabIndex: 0, ariaLabel: "Passaggi", ariaLive: "polite" }), counter = make("span");
  let steps = [], shown = 1;
  function reveal(count) {
    shown = clamp(count, 1, steps.length);
    [...list.children].forEach((item, at) => { item.hidden = at >= shown; item.classList.toggle("zc-current", at === shown - 1); });
    counter.textContent = `Passo ${shown} di ${steps.length}`;
    back.ariaDisabled = shown === 1;
    next.ariaDisabled = all.ariaDisabled = shown === steps.length;
    list.scrollTop = list.scrollHeight;
  }
  const button = (text, target) => make("button", { type: "button", onclick: () => reveal(target()) }, text);
  const back = button("Indietro", () => shown - 1), next = button("Avanti", () => shown + 1), all = button("Mostra tutto", () => steps.length);
  const element = make("div", { className: "zc-steps" }, make("div", { className: "zc-controls" }, back, next, all, counter), list);
  element.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (by) { event.preventDefault(); reveal(shown + by); }
  };
  function show(view) {
    element.hidden = !view.steps.length;
    if (String(steps) === String(view.steps)) return;
    const finished = steps.length > 1 && shown === steps.length;
    steps = view.steps;
    list.replaceChildren(...steps.map((html) => make("li", { innerHTML: html })));
    reveal(finished ? steps.length : shown);
  }
  return { element, show };
}

function render({ model, el }) {
  const link = connect(model, { show: () => show(), told: (message, buffers) => play(message, buffers) });
  const [row, panels, board] = [controls(link.post), picture(link.post), blackboard()];
  const error = make("div", { className: "zc-error", role: "alert" }), caption = make("div", { className: "zc-caption" });
  const root = make("div", { className: "zc-view zc-demo" }, row.element, error, link.slow, board.element, panels.element, caption);
  root.dataset.lmSuppressShortcuts = "true";
  root.addEventListener("keydown", (event) => { if (event.key.startsWith("Arrow")) event.stopPropagation(); });
  let captionHtml, audio;
  function show() {
    const view = model.get("view");
    if (link.idle) row.show(view);
    panels.show(view, link.idle);
    board.show(view);
    error.textContent = view.error;
    if (captionHtml !== view.caption) caption.innerHTML = captionHtml = view.caption;
    root.classList.toggle("zc-with-steps", view.steps.length > 0);
    root.dataset.turn = view.turn;
  }
  function play(message, buffers) {
    if (audio) { audio.pause(); URL.revokeObjectURL(audio.src); }
    audio = new Audio(URL.createObjectURL(new Blob([buffers[0]], { type: "audio/wav" })));
    audio.play().then(() => { root.dataset.played = message.sound; }, () => {});
  }
  show();
  el.append(root);
  return () => { link.close(); audio?.pause(); };
}

export default { render };
