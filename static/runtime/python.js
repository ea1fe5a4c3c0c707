// Python in one worker: its downloads, its start, and the messages to and from it.

import { messageOf } from "./common.js";
import { Outbox } from "./outbox.js";
import { build, fetchPart, openPart, partUrl } from "./parts.js";
import { loadBokeh, Widgets } from "./widgets.js";

/**
 * @typedef {object} Listeners
 * @property {(fraction: number, text: string) => void} onProgress how far the start has come
 * @property {(message: string) => void} onFailure the start failed or the worker died
 * @property {(message: string) => void} onError Python raised, and lives on
 * @property {(busy: boolean) => void} onBusy whether Python has messages still to answer
 */

const FOR_WORKER = ["interpreter", "start", "app"];
const DOWNLOAD_SHARE = 0.5;
// A worker's address must be short, so this small one imports the real one.
const LOADER = `onmessage = ({ data }) => {
  onmessage = null;
  import("data:text/javascript;charset=utf-8," + encodeURIComponent(data)).catch((error) =>
    postMessage({ type: "failure", message: String(error).slice(0, 300) }));
}`;
// Chromium refuses a `blob:` worker in a page from disk, and a `data:` one cannot reach the host.
const LOADER_URL = location.protocol.startsWith("http")
  ? URL.createObjectURL(new Blob([LOADER], { type: "text/javascript" }))
  : `data:text/javascript,${encodeURIComponent(LOADER)}`;

/** @type {Map<string, ((payload: any) => void)[]>} They outlive a worker. */
const handlers = new Map();

export class Python {
  /** @type {Widgets | undefined} */
  widgets;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {(() => void)[]} */
  #idlers = [];
  /** @type {{ resolve: (value?: Promise<void>) => void, reject: (error: Error) => void }} */
  #settle = { resolve() {}, reject() {} };
  #outbox = new Outbox();
  #inbox = Promise.resolve();
  #rendering = Promise.resolve();
  #state = "starting";
  #awaitingAnswer = false;
  #busy = false;
  #downloaded = 0;
  #stage = { fraction: 0, text: "Downloading Python" };
  #opening;
  #listeners;

  /**
   * Start Python, which calls `app.main.start(page, opening)`.
   * @param {unknown} opening
   * @param {Listeners} listeners
   */
  constructor(opening, listeners) {
    this.#opening = opening;
    this.#listeners = listeners;
    /** @type {Promise<void>} Settles once the dashboard has started and is rendered. */
    this.ready = new Promise((resolve, reject) => {
      this.#settle = { resolve, reject };
    });
    this.ready.catch(() => {}); // `onFailure` has told of it.
    // A turn later, so that the caller's own small downloads go first.
    Promise.resolve()
      .then(() => this.#start())
      .catch((error) => this.#fail(messageOf(error)));
  }

  async #start() {
    if (typeof WebAssembly !== "object" || typeof DecompressionStream !== "function") {
      throw new Error(
        "Linkage Lab needs WebAssembly, which this browser lacks or has switched off. " +
          "Use a current Firefox, Chrome, Edge or Safari.",
      );
    }
    const names = ["worker", "bokeh", ...FOR_WORKER];
    const total = names.reduce((sum, name) => sum + build.parts[name].size, 0);
    const onBytes = (/** @type {number} */ bytes) => {
      this.#downloaded += bytes / total;
      this.#showProgress();
    };
    this.#showProgress();
    const worker = new Worker(LOADER_URL, { type: "module", name: "Python" });
    this.#worker = worker;
    const listening = new Promise((resolve) => {
      worker.onmessage = ({ data }) =>
        data.type === "listening" ? resolve(null) : this.#hear(data);
    });
    worker.onerror = (event) => {
      event.preventDefault();
      this.#fail(`Python stopped: ${event.message ?? "the browser could not run its worker"}`);
    };
    const source = openPart("worker", onBytes).then((response) => response.text());
    await Promise.all([
      source.then((text) => worker.postMessage(text)),
      ...FOR_WORKER.map(async (name) => {
        const [bytes] = await Promise.all([fetchPart(name, onBytes), listening]);
        worker.postMessage({ type: "part", name, bytes }, [bytes.buffer]);
      }),
      listening.then(() =>
        worker.postMessage({ type: "start", opening: this.#opening, later: partUrl("later") }),
      ),
      loadBokeh(onBytes),
    ]);
  }

  #showProgress() {
    if (this.#state !== "starting") return;
    const { fraction, text } = this.#stage;
    const downloaded = fraction > 0 ? 1 : Math.min(this.#downloaded, 1);
    this.#listeners.onProgress(DOWNLOAD_SHARE * downloaded + (1 - DOWNLOAD_SHARE) * fraction, text);
  }

  /**
   * Handle the worker's messages in order, although one may have to wait for BokehJS.
   * @param {any} message
   */
  #hear(message) {
    this.#inbox = this.#inbox
      .then(() => (this.#state === "ended" ? undefined : this.#handle(message)))
      .catch((error) => this.#trouble(error));
  }

  /** @param {any} message */
  async #handle(message) {
    switch (message.type) {
      case "progress":
        this.#stage = message;
        return this.#showProgress();
      case "document":
        this.widgets = new Widgets(await loadBokeh(), message.json, (change) => {
          this.#outbox.addChange(change);
          queueMicrotask(() => this.#pump());
        });
        return;
      case "patch":
        return this.widgets?.apply(message.json, message.buffers, (id, attribute) =>
          this.#outbox.isNewer(id, attribute, message.seen),
        );
      case "mount":
        this.#rendering = this.#rendering
          .then(() => this.widgets?.mount(message.element, message.root))
          .catch((error) => this.#trouble(error));
        return;
      case "message":
        for (const handler of handlers.get(message.kind) ?? []) handler(message.payload);
        return;
      case "started":
        await this.#rendering;
        return this.#started();
      case "answered":
        this.#awaitingAnswer = false;
        return this.#pump();
      case "fetch":
        return void this.#deliver(message.name);
      case "error":
        console.error(message.details);
        return this.#listeners.onError(message.message);
      case "failure":
        if (message.details) console.error(message.details);
        return this.#fail(message.message);
    }
  }

  #started() {
    if (this.#state !== "starting") return;
    this.#state = "running";
    this.#settle.resolve();
    this.#pump();
    // After the page has shown that it is ready.
    this.idle().then(() => setTimeout(() => this.#deliver("later"), 100));
  }

  /**
   * Fetch a part for the worker, telling it how that goes.
   * @param {string} name
   */
  async #deliver(name) {
    const tell = (/** @type {object} */ news) =>
      this.#worker?.postMessage({ type: "part", name, ...news });
    let received = 0;
    try {
      const bytes = await fetchPart(name, (count) => {
        received += count;
        if (name !== "later") tell({ fraction: received / build.parts[name].size });
      });
      tell({ bytes });
    } catch (error) {
      tell({ error: messageOf(error) });
    }
  }

  /**
   * @param {string} kind
   * @param {(payload: any) => void} handler
   */
  on(kind, handler) {
    handlers.set(kind, [...(handlers.get(kind) ?? []), handler]);
  }

  /**
   * @param {string} kind
   * @param {unknown} [payload]
   * @param {{ latest?: boolean }} [options] `latest` replaces a waiting message of this kind
   */
  send(kind, payload = null, { latest = false } = {}) {
    this.#outbox.addMessage(kind, structuredClone(payload), latest);
    this.#pump();
  }

  #pump() {
    if (this.#state !== "running") return;
    if (!this.#awaitingAnswer && !this.#outbox.isEmpty) {
      const items = this.#outbox.take();
      const { serial, change, kind, payload } = items[items.length - 1];
      const patch = change && this.widgets?.serialize(items);
      this.#worker?.postMessage({ type: "request", serial, patch, kind, payload });
      this.#awaitingAnswer = true;
    }
    this.#setBusy(this.#awaitingAnswer);
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    if (!busy) for (const resolve of this.#idlers.splice(0)) resolve();
    if (busy === this.#busy) return;
    this.#busy = busy;
    this.#listeners.onBusy(busy);
  }

  /** Resolves once all that was sent has been answered and rendered. */
  async idle() {
    await this.ready;
    if (this.#busy) await new Promise((resolve) => this.#idlers.push(() => resolve(null)));
    await this.#rendering;
  }

  /** @param {unknown} error a fault on the page's side */
  #trouble(error) {
    if (this.#state === "ended") return;
    console.error(error);
    if (this.#state === "starting") this.#fail(`The page could not be drawn: ${messageOf(error)}`);
    else this.#listeners.onError(messageOf(error));
  }

  /** @param {string} message */
  #fail(message) {
    if (this.#state === "ended") return;
    this.#end();
    this.#listeners.onFailure(message);
    this.#settle.reject(new Error(message));
  }

  #end() {
    this.#state = "ended";
    this.#worker?.terminate();
    this.#setBusy(false);
  }

  /**
   * End the worker, whatever it is doing. Those who wait for its start wait for its successor's.
   * @param {Python} successor
   */
  giveWayTo(successor) {
    this.#end();
    this.widgets?.close();
    this.#settle.resolve(successor.ready);
  }
}
