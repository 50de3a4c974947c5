// What the browser's half of every view needs.

const PATIENCE_MS = 6000;

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

export function makeSvg(tag, attributes = {}) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  return element;
}

export const action = (label, onclick, className = "") => make("button", { type: "button", className, onclick }, label);

/** Sets an element's content only when it changes, since a screen reader reads a live region each time. */
export function fill(element, html) {
  if (element.filledWith !== html) element.innerHTML = element.filledWith = html;
}

function follow(old, fresh) {
  if (old.isEqualNode(fresh)) return;
  if (old.nodeName !== fresh.nodeName || old.attributes?.length !== fresh.attributes?.length) return void old.replaceWith(fresh);
  if (!old.attributes) return void Object.assign(old, { data: fresh.data });
  if (![...fresh.attributes].every(({ name }) => old.hasAttribute(name))) return void old.replaceWith(fresh);
  for (const { name, value } of fresh.attributes) if (old.getAttribute(name) !== value) old.setAttribute(name, value);
  followChildren(old, fresh);
}

function followChildren(old, fresh) {
  const [before, after] = [[...old.childNodes], [...fresh.childNodes]];
  if (before.length === after.length) before.forEach((child, at) => { follow(child, after[at]); });
  else old.replaceChildren(...after);
}

/** Like `fill`, for what changes at every frame: the browser lays out only the parts that differ. */
export function patch(element, html) {
  if (element.filledWith !== html) followChildren(element, Object.assign(element.cloneNode(), { innerHTML: html }));
  element.filledWith = html;
}

/** Like `fill`, for text that must stay text. */
export function say(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

/** Give the page each stylesheet once, by its id, however many views bring it. */
export function addStyles(stylesheets) {
  for (const [id, css] of Object.entries(stylesheets)) say(document.getElementById(id) ?? document.head.appendChild(make("style", { id })), css);
}

/** Reads or, given a text, writes something that only this browser keeps. Without storage it lasts as long as the page. */
export function draft(key, text) {
  try {
    if (text === undefined) return localStorage.getItem(`zcourse-${key}`) ?? "";
    if (text) localStorage.setItem(`zcourse-${key}`, text);
    else localStorage.removeItem(`zcourse-${key}`);
  } catch {
    // Storage is off, or full.
  }
  return "";
}

/** JupyterLab takes Enter for itself before a text area can act on it. With Ctrl, Enter calls `send`. */
export function multiline(area, send) {
  area.spellcheck = false;
  area.onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.preventDefault();
    if (event.ctrlKey || event.metaKey) return void send();
    area.setRangeText("\n", area.selectionStart, area.selectionEnd, "end");
    area.oninput();
  };
}

/** A view's outermost element. Keys pressed anywhere in it are not the notebook's shortcuts. */
export function viewRoot(className, label, ...children) {
  const root = make("section", { className: `zc-view ${className}`, tabIndex: -1, ariaLabel: label }, ...children);
  root.dataset.lmSuppressShortcuts = "true";
  return root;
}

/** What the page round a view can do for it, such as writing its cell; nothing where the course's extension is not. */
export const hostOf = (model) => globalThis.zcourseHost?.(model.get("token"));

/**
 * The line to Python. One batch of events is in flight at a time, and a newer event replaces a waiting one of the
 * same control, so no backlog builds. `show` runs on each new state and when the line falls idle; `told` gets what
 * Python says once, in answer to this page's events. `slow` is a notice that shows while Python does not answer.
 */
export function connect(model, { show, told }) {
  const slow = make("div", { className: "zc-slow", hidden: true, role: "status" }, "Python è occupato o non risponde. Se l'attesa continua, ricarica la pagina.");
  const waiting = new Map();
  const me = Math.random().toString(36).slice(2);
  let sent = 0, flying = null, timer;
  function flush() {
    if (flying || !waiting.size) return;
    flying = `${me}-${++sent}`;
    timer = setTimeout(() => { slow.hidden = false; }, PATIENCE_MS);
    const events = [...waiting.values()];
    waiting.clear();
    try {
      model.send({ id: flying, events });
    } catch {
      // The kernel is gone. What was typed is already in its cell, and the page will run again.
    }
  }
  function receive(message, buffers) {
    if (!flying) return;
    if (!message.done) return void told?.(message, buffers);
    if (message.done !== flying) return;
    clearTimeout(timer);
    slow.hidden = true;
    flying = null;
    flush();
    if (!flying) show();
  }
  model.on("change:view", show);
  model.on("msg:custom", receive);
  return {
    slow,
    get idle() { return !flying; },
    post(event) {
      const repeatable = ["add", "remove"].includes(event.kind);
      const key = repeatable ? Symbol() : `${event.kind}/${event.name}/${event.index}`;
      waiting.delete(key);
      waiting.set(key, event);
      flush();
    },
    close() {
      clearTimeout(timer);
      model.off("change:view", show);
      model.off("msg:custom", receive);
    },
  };
}
