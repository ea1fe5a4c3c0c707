// JSON in the browser's storage.

/**
 * A browser may forbid storage, in an iframe above all, and then even naming it throws.
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} key
 */
export function fetchItem(storage, key) {
  try {
    return JSON.parse(window[storage].getItem(key) ?? "null");
  } catch {
    return null;
  }
}

/**
 * @param {"localStorage" | "sessionStorage"} storage
 * @param {string} key
 * @param {unknown} value
 */
export function storeItem(storage, key, value) {
  try {
    window[storage].setItem(key, JSON.stringify(value));
    return true;
  } catch {
    return false;
  }
}
