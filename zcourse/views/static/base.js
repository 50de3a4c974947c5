// What the browser's half of every view needs.

const PATIENCE_MS = 6000;

export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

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
    model.send({ id: flying, events });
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
