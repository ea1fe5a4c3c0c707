// The tools, and what each asks for.

/**
 * @typedef {object} Step one pick
 * @property {string} prompt
 * @property {"point" | "link"} [needs] what must be there
 * @property {boolean} [bodies] whether the inside of a plate or block counts as its link
 * @property {boolean} [wheels] whether the inside of a wheel does, in any case
 * @property {boolean} [isDirection]
 * @property {boolean} [isCentre] whether a gear’s rim stands for its centre
 * @property {boolean} [mayRepeat] whether it can be where an earlier pick was
 * @property {boolean} [isFree] whether it ignores the drawing and the grid
 *
 * @typedef {object} Tool
 * @property {Step[]} steps
 * @property {string} [label] on its button, which it has with its key and its icon
 * @property {string} [key]
 * @property {string} [icon]
 * @property {string} [family] the tool whose button it shares
 * @property {string} [kind] its name among those that share a button
 */

/** @type {(x: number, y: number) => string} */
const ring = (x, y) => `M${x - 2.2} ${y}a2.2 2.2 0 1 0 4.4 0a2.2 2.2 0 1 0-4.4 0`;

/** @type {(...prompts: string[]) => Step[]} */
const centres = (...prompts) => prompts.map((prompt) => ({ prompt, isCentre: true }));
const PULLEYS = centres("Pick the centre of one pulley.", "Pick the centre of the other pulley.");

/** @type {Record<string, Tool>} */
export const TOOLS = {
  select: {
    label: "Select",
    key: "v",
    icon: "M6 3v16l4-4 3 6 2.5-1.2-3-5.8H18z",
    steps: [{ prompt: "Drag a joint to reshape. Pick a part to type its numbers.", bodies: true }],
  },
  bar: {
    label: "Bar",
    key: "b",
    icon: `M6.6 17.4 17.4 6.6${ring(5, 19)}${ring(19, 5)}`,
    steps: [
      { prompt: "Drag from one end of the bar to the other, or pick each end.", wheels: true },
      { prompt: "Pick the other end. On a joint or a link, it is pinned there.", wheels: true },
    ],
  },
  pivot: {
    label: "Pivot",
    key: "f",
    icon: `M10.8 9 7 17m6.2-8L17 17M4 17h16M7 17l-2 4m7-4-2 4m7-4-2 4${ring(12, 7)}`,
    steps: [{ prompt: "Pick a place for a fixed pivot, or a joint to fix to the frame." }],
  },
  plate: {
    label: "Plate",
    key: "t",
    icon: `M6.2 19h11.6M5 17l5.2-10M18.8 17 12.3 7${ring(4, 19)}${ring(20, 19)}${ring(11, 5)}`,
    steps: [
      { prompt: "Pick the first of the plate’s three corners." },
      { prompt: "Pick the second corner." },
      { prompt: "Pick the third corner." },
    ],
  },
  slider: {
    label: "Slider",
    key: "s",
    kind: "Block",
    icon: `M6 6h12v10H6zM2 18h20M6 18l-2 3m8-3-2 3m8-3-2 3${ring(12, 11)}`,
    steps: [
      { prompt: "Pick the joint that the block is pinned to, or a pivot that should slide." },
      {
        prompt: "Pick the link that it slides on, or point along a fixed guide.",
        bodies: true,
        isDirection: true,
      },
    ],
  },
  slot: {
    family: "slider",
    kind: "Straight slot",
    steps: [
      { prompt: "Pick the pin that runs in the slot." },
      {
        prompt: "Pick the link that has the slot, or point along a fixed slot.",
        bodies: true,
        isDirection: true,
      },
    ],
  },
  arc: {
    family: "slider",
    kind: "Curved slot",
    steps: [
      { prompt: "Pick the pin that runs in the slot." },
      { prompt: "Pick the link that has the slot, or bare paper for a fixed slot.", bodies: true },
      { prompt: "Pick the centre of the slot’s arc.", mayRepeat: true },
    ],
  },
  point: {
    label: "Point",
    key: "c",
    icon: `M2 19h20M8 19l3-10m5 10-3-10${ring(12, 7)}`,
    steps: [
      { prompt: "Pick the link that carries the coupler point.", needs: "link", bodies: true },
      { prompt: "Pick where the point is.", mayRepeat: true },
    ],
  },
  pin: {
    label: "Pin",
    key: "p",
    icon: `M2 20l8.3-9.3M22 20l-8.3-9.3${ring(12, 9)}`,
    steps: [
      {
        prompt: "Pick a point to pin. Its links swing over, and keep their lengths.",
        needs: "point",
      },
      { prompt: "Pick the point or link to pin it to.", needs: "link", bodies: true },
    ],
  },
  gear: {
    label: "Gear",
    key: "g",
    kind: "Pair",
    icon: `M10.3 2.5h3.4l.5 2.8 2.5 1.5 2.7-1 1.7 2.9-2.2 1.9v2.8l2.2 1.9-1.7 2.9-2.7-1-2.5 1.5-.5 2.8h-3.4l-.5-2.8-2.5-1.5-2.7 1-1.7-2.9 2.2-1.9v-2.8L2.9 8.7l1.7-2.9 2.7 1 2.5-1.5z${ring(12, 12)}`,
    steps: centres(
      "Pick the centre of one gear: a pivot, a pin or bare paper.",
      "Pick the centre of the gear that it meshes with.",
    ),
  },
  compound: {
    family: "gear",
    kind: "Compound",
    steps: centres(
      "Pick a gear. Its shaft gets a second gear.",
      "Pick the centre of the gear that this one meshes with.",
    ),
  },
  planet: {
    family: "gear",
    kind: "Planet",
    steps: centres("Pick the centre of the sun.", "Pick the centre of the planet. It gets an arm."),
  },
  ring: {
    family: "gear",
    kind: "Ring",
    steps: centres("Pick the centre of the ring.", "Pick the centre of the gear inside it."),
  },
  belt: { family: "gear", kind: "Belt", steps: PULLEYS },
  "crossed-belt": { family: "gear", kind: "Crossed belt", steps: PULLEYS },
  wheel: {
    label: "Wheel",
    key: "w",
    kind: "Rolling",
    icon: `M4.5 10.5a7.5 7.5 0 1 0 15 0a7.5 7.5 0 1 0-15 0M2 18h20M6 18l-2 3m8-3-2 3m8-3-2 3${ring(12, 10.5)}`,
    steps: [
      { prompt: "Pick the wheel’s centre.", isCentre: true },
      { prompt: "Pick where it touches the ground, or the link it rolls on.", isDirection: true },
    ],
  },
  rack: {
    family: "wheel",
    kind: "Rack and pinion",
    steps: [
      { prompt: "Pick the pinion’s centre.", isCentre: true },
      { prompt: "Pick where it touches the rack.", isDirection: true },
    ],
  },
  driver: {
    label: "Driver",
    key: "d",
    kind: "First input",
    icon: `M20 12a8 8 0 1 1-3-6.2M17 2v4h-4${ring(12, 12)}`,
    steps: [{ prompt: "Pick the link or the slider that drives.", needs: "link", bodies: true }],
  },
  input: {
    family: "driver",
    kind: "Further input",
    steps: [
      { prompt: "Pick a link or a slider that drives as well.", needs: "link", bodies: true },
    ],
  },
  // It belongs to a picture that is being traced, and has no place among the others.
  scale: {
    steps: [
      { prompt: "Pick one end of a length that you know. It becomes the origin.", isFree: true },
      { prompt: "Pick its other end.", isFree: true },
    ],
  },
};
