// A demo's sliders, fields and buttons.
import { make, say } from "./base.js";

const TYPING_PAUSE_MS = 350;

export const italian = (value) => String(Number(value.toPrecision(6))).replace(".", ",").replace("-", "−");

/** The row of controls. Elements are kept between scenes, so that focus and typing survive. */
export function controlRow(post) {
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
    if (title) say(title, control.label);
    if (control.kind === "slider") {
      const wanted = { min: control.low, max: control.high, step: control.step, value: control.value };
      for (const [name, value] of Object.entries(wanted)) if (input[name] !== String(value)) input[name] = value;
      say(output, italian(control.value));
    } else if (control.kind === "toggle") {
      input.checked = control.value;
    } else if (control.kind === "choice") {
      if (String([...input.options].map((option) => option.text)) !== String(control.options)) {
        input.replaceChildren(...control.options.map((text) => new Option(text)));
      }
      input.selectedIndex = control.value;
    } else if (control.kind === "formula") {
      // Room for the first text, and no change afterwards, which would move the field while one types.
      input.style.width ||= `${Math.max(14, control.value.length + 3)}ch`;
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
