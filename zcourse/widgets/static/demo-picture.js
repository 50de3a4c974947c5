// A demo's panels, and what can be dragged on them.
import { makeSvg, patch } from "./base.js";
import { italian } from "./demo-controls.js";

const SNAP_PIXELS = 6;
const DEGREES_ACROSS = 240;

const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/** A grip over a whole panel, which turns what it shows. A finger that moves up or down still scrolls the page. */
function turntable(post) {
  const grip = makeSvg("rect", { class: "zc-handle zc-turntable", tabindex: 0, role: "slider", "aria-label": "Rotazione della superficie, in gradi", "aria-valuemin": -180, "aria-valuemax": 180 });
  let name, degrees, held = null;
  function turn(to) {
    const value = (((Math.round(to) + 180) % 360) + 360) % 360 - 180;
    if (value !== degrees) post({ kind: "slider", name, value });
    degrees = value;
  }
  grip.onpointerdown = (event) => {
    event.preventDefault();
    grip.setPointerCapture(event.pointerId);
    grip.focus({ preventScroll: true });
    held = { x: event.clientX, degrees };
  };
  grip.onpointermove = (event) => {
    if (held) turn(held.degrees + (DEGREES_ACROSS * (event.clientX - held.x)) / grip.getBoundingClientRect().width);
  };
  grip.onlostpointercapture = () => { held = null; };
  grip.onkeydown = (event) => {
    const by = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 }[event.key];
    if (!by) return;
    event.preventDefault();
    turn(degrees + by * (event.shiftKey ? 1 : 10));
  };
  function show(panel, controls, idle) {
    name = panel.turns;
    if (idle || degrees === undefined) degrees = controls.find((control) => control.name === name).value;
    for (const [at, side] of ["x", "y", "width", "height"].entries()) grip.setAttribute(side, panel.box[at]);
    grip.setAttribute("aria-valuenow", degrees);
  }
  return { element: grip, show };
}

/** The panels, and above them the points to drag, which move at once without waiting for Python. */
export function picture(post) {
  const svg = makeSvg("svg", { class: "zc-picture", role: "group" });
  const marks = makeSvg("g", { class: "zc-marks" }), layer = makeSvg("g");
  svg.append(marks, layer);
  const known = new Map(), turning = turntable(post);
  let panels = [];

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
    // After a key the point goes with the new picture, which a frame of its own would only delay.
    if (item.held) place(item);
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
    const viewBox = `0 0 ${view.size[0]} ${view.size[1]}`;
    if (svg.getAttribute("viewBox") !== viewBox) svg.setAttribute("viewBox", viewBox);
    svg.setAttribute("aria-label", view.alt);
    patch(marks, view.markup);
    const turned = panels.find((panel) => panel.turns);
    svg.classList.toggle("zc-turns", Boolean(turned));
    if (turned) turning.show(turned, view.controls, idle);
    if (!turned) turning.element.remove();
    else if (!turning.element.parentNode) layer.prepend(turning.element);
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
      if (!present.has(key)) { for (const grip of item.grips) grip.remove(); known.delete(key); }
    }
  }
  return { element: svg, show };
}
