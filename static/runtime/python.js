// Python in one worker: its downloads, its start, and the messages to and from it. The start has
// two stages. The first draws the figures, and the second, which an embed lacks, adds the widgets.

import { messageOf } from "./common.js";
import { Outbox } from "./outbox.js";
import { build, fetchPart, partUrl } from "./parts.js";
import { spawn, whyNoWorker } from "./spawn.js";
import { loadBokeh, Widgets } from "./widgets.js";

/**
 * @typedef {object} Listeners
 * @property {(fraction: number, text: string) => void} onProgress how far a stage has come
 * @property {(message: string) => void} onFailure the start failed or the worker died
 * @property {(message: string) => void} onError Python raised, and lives on
 * @property {(busy: boolean) => void} onBusy whether Python has messages still to answer
 */

const FIRST = ["interpreter", "start", "numpy", "app"];
/** An import may have the worker fetch these itself. */
const IMPORTABLE = ["features", "libraries", "widgets", "later"];
const DOWNLOAD_SHARE = 0.6;

/** @type {Map<string, ((payload: any) => void)[]>} They outlive a worker. */
const handlers = new Map();
/** @type {Map<string, () => unknown>} So do these. */
const companions = new Map();

/** A stage of the start. `onFailure` tells of its failure, so nobody has to wait for it. */
function stage() {
  /** @type {{ resolve: (value?: Promise<void>) => void, reject: (error: Error) => void }} */
  let settle = { resolve() {}, reject() {} };
  /** @type {Promise<void>} */
  const done = new Promise((resolve, reject) => {
    settle = { resolve, reject };
  });
  done.catch(() => {});
  return { done, ...settle };
}

/** Resolves after the next frame, or after `patience` ms, because a hidden tab has no frames. */
function painted(patience = 200) {
  return new Promise((resolve) => {
    requestAnimationFrame(() => setTimeout(resolve));
    setTimeout(resolve, patience);
  });
}

export class Python {
  /** @type {Widgets | undefined} */
  widgets;
  /** @type {Worker | undefined} */
  #worker;
  /** @type {(() => void)[]} */
  #idlers = [];
  #first = stage();
  /** @type {ReturnType<typeof stage> | undefined} */
  #second;
  #outbox = new Outbox();
  #inbox = Promise.resolve();
  #rendering = Promise.resolve();
  /** @type {Promise<void> | undefined} */
  #painting;
  #state = "starting";
  #unanswered = 0;
  #busy = false;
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
    // A turn later, so that the caller's own small downloads go first.
    Promise.resolve()
      .then(() => this.#start())
      .catch((error) => this.#fail(messageOf(error)));
  }

  /** Settles once the first stage has run, and Python takes messages. */
  get started() {
    return this.#first.done;
  }

  /** Settles once all that the page shows has started and is rendered. */
  get ready() {
    return this.started.then(() => this.#second?.done);
  }

  async #start() {
    if (typeof WebAssembly !== "object" || typeof DecompressionStream !== "function") {
      throw new Error(
        "Linkage Lab needs WebAssembly, which this browser lacks or has switched off. " +
          "Use a current Firefox, Chrome, Edge or Safari.",
      );
    }
    const total = FIRST.reduce((sum, name) => sum + build.parts[name].size, 0);
    let downloaded = 0;
    const onBytes = (/** @type {number} */ bytes) => {
      downloaded += bytes;
      this.#listeners.onProgress((DOWNLOAD_SHARE * downloaded) / total, "Downloading Python");
    };
    onBytes(0);
    const listening = this.#spawn();
    await Promise.all([
      listening.then((worker) => {
        const urls = Object.fromEntries(IMPORTABLE.map((name) => [name, partUrl(name)]));
        worker.postMessage({ type: "start", opening: this.#opening, urls, parts: build.parts });
      }),
      ...FIRST.map(async (name) => {
        const [bytes, worker] = await Promise.all([fetchPart(name, onBytes), listening]);
        worker.postMessage({ type: "part", name, bytes }, [bytes.buffer]);
      }),
    ]);
  }

  /** @returns {Promise<Worker>} once it listens */
  async #spawn() {
    const worker = await spawn().catch(() => undefined);
    this.#worker = worker;
    const isListening = await new Promise((resolve) => {
      if (!worker) return resolve(false);
      worker.onmessage = () => resolve(true);
      worker.onerror = () => resolve(false);
    });
    if (!worker || !isListening) throw new Error(await whyNoWorker());
    worker.onmessage = ({ data }) => this.#hear(data);
    worker.onerror = (event) => {
      event.preventDefault();
      this.#fail(`Python stopped: ${event.message}`);
    };
    return worker;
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
        return this.#listeners.onProgress(message.fraction, message.text);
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
        return this.#painting;
      case "started":
        this.#state = "running";
        this.#first.resolve();
        return this.#pump();
      case "completing":
        this.#second = stage();
        this.#drawn()
          .then(loadBokeh)
          .catch((error) => this.#fail(messageOf(error)));
        return;
      case "completed":
        return void this.#rendering.then(() => this.#second?.resolve());
      case "answered":
        this.#unanswered -= 1;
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

  /** Resolves once the figures are on show, so that no download competes with them. */
  async #drawn() {
    await this.answered();
    await painted();
  }

  /** For a handler to call, so that the messages after its own do not hold up what it has drawn. */
  paintFirst() {
    if (!document.hidden) this.#painting = painted(50);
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
      await this.#drawn();
      const bytes = await fetchPart(name, (count) => {
        received += count;
        tell({ received });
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
   * Have a message go ahead of every other, for what changes too often to be sent as it does.
   * @param {string} kind
   * @param {() => unknown} payload
   */
  accompany(kind, payload) {
    companions.set(kind, payload);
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

  /**
   * Send a message for Python to take up when it is free. Changes that wait go first.
   * @param {string} kind
   */
  async sendWhenFree(kind) {
    if (!this.#outbox.isEmpty) await this.answered().catch(() => {});
    this.#outbox.addMessage(kind, null, true);
    // It may wait in the worker, which then loses no time to a page that is busy painting.
    this.#pump(2);
  }

  /** @param {number} most how many requests may be under way */
  #pump(most = 1) {
    if (this.#state !== "running") return;
    if (this.#unanswered < most && !this.#outbox.isEmpty) {
      const items = this.#outbox.take();
      const { serial, change, kind, payload } = items[items.length - 1];
      const patch = change && this.widgets?.serialize(items);
      const ahead = [...companions].map(([each, present]) => [each, present()]);
      this.#worker?.postMessage({ type: "request", serial, ahead, patch, kind, payload });
      this.#unanswered += 1;
    }
    this.#setBusy(this.#unanswered > 0);
  }

  /** @param {boolean} busy */
  #setBusy(busy) {
    if (!busy) for (const resolve of this.#idlers.splice(0)) resolve();
    if (busy === this.#busy) return;
    this.#busy = busy;
    this.#listeners.onBusy(busy);
  }

  /** Resolves once all that was sent has been answered, perhaps by the first stage alone. */
  async answered() {
    await this.started;
    if (this.#busy) await new Promise((resolve) => this.#idlers.push(() => resolve(null)));
  }

  /** Resolves once all that was sent has been answered and rendered. */
  async idle() {
    await this.ready;
    await this.answered();
    await this.ready; // The answer may have called for the widgets.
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
    for (const each of [this.#first, this.#second]) each?.reject(new Error(message));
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
    this.#first.resolve(successor.started);
    this.#second?.resolve(successor.ready);
  }
}
