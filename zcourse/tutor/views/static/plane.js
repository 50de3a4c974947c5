// A plane on which poles and zeros are dragged. It only writes into their two fields, which hold the answer.
import { action, make, makeSvg } from "./base.js";

const UNIT = 80;
const ROOT_NAMES = ["Polo", "Zero"];
const ROOT_GLYPHS = ["M-6-6l12 12m0-12l-12 12", "M-8 0a8 8 0 1 0 16 0a8 8 0 1 0-16 0"];

/** A multiple of 1/steps in lowest terms; anything else as a decimal. */
function asFraction(value, steps) {
  const top = Math.round(value * steps), divisor = (a, b) => (b ? divisor(b, a % b) : Math.abs(a));
  if (Math.abs(top - value * steps) > 1e-9) return String(Number(value.toPrecision(6))).replace(".", ",");
  const common = divisor(top, steps);
  return common === steps ? String(top / steps) : `${top / common}/${steps / common}`;
}

function backdrop(reach, steps) {
  const edge = reach * UNIT, lines = Array.from({ length: 2 * reach * steps + 1 }, (_, at) => (at * UNIT) / steps - edge);
  const labels = lines.filter((at) => at && at % UNIT === 0 && Math.abs(at) < edge).flatMap((at) => [[at, 16, at / UNIT], [-10, at + 4, `${-at / UNIT}j`.replace("1j", "j")]]);
  return [
    makeSvg("path", { class: "zc-grid", d: lines.map((at) => `M${at} ${-edge}V${edge}M${-edge} ${at}H${edge}`).join("") }),
    makeSvg("path", { class: "zc-axes", d: `M0 ${-edge}V${edge}M${-edge} 0H${edge}M${-UNIT} 0a${UNIT} ${UNIT} 0 1 0 ${2 * UNIT} 0a${UNIT} ${UNIT} 0 1 0 ${-2 * UNIT} 0` }),
    ...labels.map(([x, y, text]) => Object.assign(makeSvg("text", { x: x + (y === 16 ? 8 : 0), y: y === 16 ? y : y - 8 }), { textContent: String(text).replace("-", "−") })),
  ];
}

/** `write(side, text)` puts the list of the poles (side 0) or of the zeros (side 1) in its field. */
export function rootPlane({ reach, steps }, write) {
  const edge = reach * UNIT + 12, layer = makeSvg("g"), counts = makeSvg("g", { "aria-hidden": true });
  const svg = makeSvg("svg", { viewBox: `${-edge} ${-edge} ${2 * edge} ${2 * edge}`, role: "group", "aria-label": "Piano z" });
  svg.append(...backdrop(reach, steps), layer, counts);
  let roots = [], held = null, isLocked = false;
  const snapped = (value) => Math.max(-reach, Math.min(reach, Math.round(value * steps) / steps));
  const spelled = ({ x, y }) => (y ? `${x ? `${asFraction(x, steps)} ` : ""}± ${Math.abs(y) === 1 ? "" : `(${asFraction(Math.abs(y), steps)})`}j` : asFraction(x, steps));

  function draw() {
    counts.replaceChildren();
    for (const root of roots) {
      root.grips.forEach((grip, twin) => { grip.setAttribute("transform", `translate(${root.x * UNIT} ${(twin ? root.y : -root.y) * UNIT})`); });
      root.grips[1].style.display = root.y ? "" : "none";
      root.grips[0].setAttribute("aria-label", `${ROOT_NAMES[root.side]} in ${spelled(root)}. Si sposta con le frecce e si toglie con Canc.`);
      const alike = roots.filter((other) => other.side === root.side && spelled(other) === spelled(root));
      if (alike[1] === root) counts.append(Object.assign(makeSvg("text", { x: root.x * UNIT + 18, y: -root.y * UNIT + (root.side ? 20 : -10) }), { textContent: `(${alike.length})` }));
    }
  }
  function changed(side) {
    draw();
    write(side, roots.filter((root) => root.side === side).map(spelled).join("; "));
  }
  function move(root, x, y) {
    if (isLocked || (root.x === snapped(x) && root.y === snapped(y))) return;
    Object.assign(root, { x: snapped(x), y: snapped(y) });
    changed(root.side);
  }
  function drop(root) {
    for (const grip of root.grips) grip.remove();
    roots = roots.filter((other) => other !== root);
  }
  function remove(root) {
    if (isLocked) return;
    adders[root.side].focus();
    drop(root);
    changed(root.side);
  }
  function put(side, x, y) {
    const root = { side, x, y, grips: [0, 1].map((twin) => makeSvg("g", twin ? { class: "zc-twin" } : { class: "zc-handle", tabindex: 0, role: "application" })) };
    root.grips.forEach((grip, twin) => {
      grip.append(makeSvg("circle", { class: "zc-halo", r: 14 }), makeSvg("path", { class: `zc-root-${side}`, d: ROOT_GLYPHS[side] }));
      grip.onpointerdown = (event) => {
        event.preventDefault();
        svg.setPointerCapture(event.pointerId);
        root.grips[0].focus({ preventScroll: true });
        held = { root, twin };
      };
      // Chromium ignores touch-action inside an SVG, and would scroll the page instead.
      grip.addEventListener("touchstart", (event) => event.preventDefault(), { passive: false });
    });
    root.grips[0].onfocus = () => { last = root; };
    root.grips[0].onkeydown = (event) => {
      const arrow = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (!arrow && !["Delete", "Backspace"].includes(event.key)) return;
      event.preventDefault();
      if (arrow) move(root, root.x + arrow[0] / steps, root.y + arrow[1] / steps);
      else remove(root);
    };
    layer.append(...root.grips);
    roots.push(root);
    return root;
  }
  svg.onpointermove = (event) => {
    if (!held) return;
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
    move(held.root, x / UNIT, (held.twin ? y : -y) / UNIT);
  };
  svg.onlostpointercapture = () => { held = null; };
  let last;
  const adders = ["Aggiungi un polo", "Aggiungi uno zero"].map((label, side) => action(label, () => {
    put(side, 0, 0).grips[0].focus({ preventScroll: true });
    changed(side);
  }));
  const buttons = make("div", { className: "zc-controls" }, ...adders, action("Togli", () => roots.length && remove(roots.includes(last) ? last : roots.at(-1))));
  const about = make("p", { className: "zc-quiet" }, `Ogni radice nasce nell'origine: trascinala, o usa le frecce. Fuori dall'asse reale porta con sé la coniugata. Un quadretto vale ${asFraction(1 / steps, steps)}. Puoi anche scrivere nei due campi.`);

  /** `points` has, for each side, what Python read in its field, or false while that is out of date. */
  function show(points, locked) {
    isLocked = buttons.hidden = locked;
    points.forEach((read, side) => {
      const own = roots.filter((root) => root.side === side);
      if (!read || held || read.map(([x, y]) => spelled({ x, y })).join() === own.map(spelled).join()) return;
      own.forEach(drop);
      for (const [x, y] of read) put(side, x, y);
    });
    draw();
  }
  return { element: make("div", { className: "zc-plane" }, svg, make("div", {}, buttons, about)), show };
}
