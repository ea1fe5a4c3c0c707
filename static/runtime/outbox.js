// What waits to go to Python. One item is under way at a time, and a newer value replaces an
// older one that still waits, so dragging never builds up a backlog.

/**
 * @typedef {object} Item a message, or a change to a widget
 * @property {number} serial
 * @property {string} [key]
 * @property {string} [kind]
 * @property {unknown} [payload]
 * @property {any} [change]
 * @property {string} [label] what the widget was called when it was changed
 */

export class Outbox {
  /** @type {Item[]} */
  #waiting = [];
  /** @type {Map<string, number>} When the user last changed each property. */
  #touched = new Map();
  #serial = 0;

  get isEmpty() {
    return this.#waiting.length === 0;
  }

  /**
   * @param {string} kind
   * @param {unknown} payload
   * @param {boolean} latest
   */
  addMessage(kind, payload, latest) {
    this.#add({ kind, payload, key: latest ? `message ${kind}` : undefined });
  }

  /** @param {any} change an event of the Bokeh document */
  addChange(change) {
    const key = change.kind === "ModelChanged" ? `${change.model.id} ${change.attr}` : undefined;
    const label = typeof change.model?.title === "string" ? change.model.title : undefined;
    this.#add({ change, label, key: key && `${key} ${label}` });
    if (key) this.#touched.set(key, this.#serial);
  }

  /** @param {Omit<Item, "serial">} item */
  #add(item) {
    if (item.key) this.#waiting = this.#waiting.filter(({ key }) => key !== item.key);
    this.#waiting.push({ ...item, serial: ++this.#serial });
  }

  /** The next message, or the next run of widget changes. */
  take() {
    const firstMessage = this.#waiting.findIndex((item) => !item.change);
    return this.#waiting.splice(0, firstMessage < 0 ? Infinity : Math.max(firstMessage, 1));
  }

  /**
   * Whether the user has changed a property since the last item that Python had seen.
   * @param {string} id
   * @param {string} attribute
   * @param {number} seen
   */
  isNewer(id, attribute, seen) {
    return (this.#touched.get(`${id} ${attribute}`) ?? 0) > seen;
  }
}
