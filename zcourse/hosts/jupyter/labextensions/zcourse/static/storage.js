// The browser's storage, which may be refused or full. Nothing depends on it alone.

export function recall(key, otherwise) {
  try {
    return JSON.parse(localStorage.getItem(`zcourse:${key}`)) ?? otherwise;
  } catch {
    return otherwise;
  }
}

/** With no value, forgets. */
export function remember(key, value) {
  try {
    if (value === undefined) localStorage.removeItem(`zcourse:${key}`);
    else localStorage.setItem(`zcourse:${key}`, JSON.stringify(value));
  } catch {
    // The notebook is saved all the same.
  }
}
