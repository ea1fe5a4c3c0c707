// The clock of the animation. It only counts frames: Python has said which input each one has.

/** At the usual rate. One turn of the input takes six seconds. */
const FRAMES_A_SECOND = 60;
/** The least time between two pictures while Python works, in milliseconds. */
const SPARING = 40;

export class Player {
  /** The driver's position, in radians or lengths. */
  input = 0;
  playing = false;
  rate = 1;
  /** Whether to draw fewer pictures. On a small computer they take time from Python. */
  isSparing = true;
  /** @type {ArrayLike<number>} The input of each frame. */
  inputs = [];
  /** @type {number | null} Null for a motion that rocks, or that never repeats. */
  period = null;
  /** @type {number | null} The frames in a second, for a motion that is played in real time. */
  #pace = null;
  #phase = 0;
  #request = 0;
  /** @type {((input: number) => unknown)[]} */
  #listeners = [];

  get frame() {
    return Math.round(this.#phase) % (this.inputs.length || 1);
  }

  get isTimed() {
    return this.playing && Boolean(this.#pace);
  }

  /** Whether an input that rocks is on its way back. */
  get isReturning() {
    return this.playing && this.#rocks && 2 * this.frame >= this.inputs.length;
  }

  /** Such frames end where they began. Those of a motion that never repeats do not. */
  get #rocks() {
    const { inputs, period } = this;
    const fromStart = (/** @type {number} */ frame) => Math.abs(inputs[frame] - inputs[0]);
    return !period && !this.#pace && fromStart(inputs.length - 1) < fromStart(1);
  }

  /** @param {(input: number) => unknown} listener called whenever the input changes */
  onFrame(listener) {
    this.#listeners.push(listener);
  }

  /**
   * Change to another cycle, and carry on from the same input.
   * @param {ArrayLike<number>} inputs
   * @param {number | null} period
   * @param {number | null} [pace] for frames at even steps of time, which carry on from the same time
   */
  load(inputs, period, pace = null) {
    const wasReturning = this.isReturning;
    this.#pace = pace;
    this.inputs = inputs;
    this.period = period;
    if (pace) return;
    const frame = this.#nearest(this.input);
    this.#phase = wasReturning && this.#rocks ? inputs.length - 1 - frame : frame;
  }

  rewind() {
    this.#phase = 0;
  }

  play() {
    if (this.playing) return;
    this.playing = true;
    /** @type {number | undefined} */
    let before;
    const tick = (/** @type {number} */ now) => {
      this.#request = requestAnimationFrame(tick);
      if (this.isSparing && before !== undefined && now - before < SPARING) return;
      // After a stall, or in a hidden tab, it carries on rather than leaps.
      const seconds = Math.min((now - (before ?? now)) / 1000, 0.1);
      before = now;
      if (!this.inputs.length) return;
      const pace = this.#pace ?? FRAMES_A_SECOND;
      this.#phase = (this.#phase + seconds * pace * this.rate) % this.inputs.length;
      this.#announce(this.inputs[this.frame]);
    };
    this.#request = requestAnimationFrame(tick);
  }

  pause() {
    this.playing = false;
    cancelAnimationFrame(this.#request);
  }

  /** @param {number} input */
  seek(input) {
    this.#phase = this.#nearest(input);
    this.#announce(input);
  }

  /** @param {number} input */
  #announce(input) {
    this.input = input;
    for (const listener of this.#listeners) listener(input);
  }

  /** @param {number} input */
  #nearest(input) {
    const { inputs, period } = this;
    const gaps = Array.from({ length: inputs.length / (this.#rocks ? 2 : 1) }, (_, frame) => {
      const gap = inputs[frame] - input;
      return Math.abs(period ? gap - period * Math.round(gap / period) : gap);
    });
    return Math.max(gaps.indexOf(Math.min(...gaps)), 0);
  }
}

export const player = new Player();
