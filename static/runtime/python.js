// The page's handle on Python, which runs in a worker.

import { Session } from "./session.js";

/**
 * @typedef {object} Listeners
 * @property {(fraction: number, text: string) => void} [onProgress] how far the start has come
 * @property {(message: string) => void} [onFailure] the start failed or the worker died
 * @property {(message: string) => void} [onError] Python raised, and lives on
 * @property {(busy: boolean) => void} [onBusy] whether Python has messages still to answer
 */

export class Python {
  /** @type {Map<string, ((payload: any) => void)[]>} */
  #handlers = new Map();
  #listeners;
  #session;

  /**
   * Start Python, which calls `app.main.start(page, opening)`.
   * @param {unknown} opening
   * @param {Listeners} listeners
   */
  constructor(opening, listeners) {
    this.#listeners = listeners;
    this.#session = new Session(opening, listeners, this.#handlers);
  }

  /** Settles once the dashboard has started and what it mounted is rendered. */
  get ready() {
    return this.#session.ready;
  }

  /**
   * @param {string} kind
   * @param {unknown} [payload]
   * @param {{ latest?: boolean }} [options] `latest` replaces a waiting message of this kind
   */
  send(kind, payload = null, { latest = false } = {}) {
    this.#session.send(kind, payload, latest);
  }

  /**
   * @param {string} kind
   * @param {(payload: any) => void} handler
   */
  on(kind, handler) {
    this.#handlers.set(kind, [...(this.#handlers.get(kind) ?? []), handler]);
  }

  /** Resolves once all that was sent has been answered and rendered. */
  idle() {
    return this.#session.idle();
  }

  /**
   * End the worker, whatever it is doing, and start a new one.
   * @param {unknown} opening
   */
  restart(opening) {
    const ended = this.#session;
    this.#session = new Session(opening, this.#listeners, this.#handlers);
    ended.close(this.ready);
    return this.ready;
  }

  /**
   * The view of the BokehJS model that Python gave this `name`, or null.
   * @param {string} name
   */
  view(name) {
    return this.#session.widgets?.view(name) ?? null;
  }
}
