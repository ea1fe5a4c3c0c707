// Turns SVG into PNG, and a series of SVG into an animated GIF.

import { applyPalette, GIFEncoder, quantize } from "gifenc";

/** About 300 dots an inch at the width of a page's text. */
const PNG_SCALE = 3;
const GIF_SCALE = 1.6;
const FRAME_MILLISECONDS = 40;
/** The colour that is left over from the palette, for pixels that stay as in the last frame. */
const UNCHANGED = 255;
const KEEP_FRAME = 1;

/**
 * An SVG element of the page as the text of a file.
 * @param {SVGSVGElement} element
 */
export function standalone(element) {
  const { width, height } = element.viewBox.baseVal;
  const copy = /** @type {SVGSVGElement} */ (element.cloneNode(true));
  copy.setAttribute("width", String(width));
  copy.setAttribute("height", String(height));
  copy.style.background = "white";
  return new XMLSerializer().serializeToString(copy);
}

/**
 * @param {string} svg
 * @param {number} scale
 */
async function painted(svg, scale) {
  const image = new Image();
  image.src = `data:image/svg+xml;charset=utf-8,${encodeURIComponent(svg)}`;
  await image.decode();
  const canvas = document.createElement("canvas");
  canvas.width = image.width * scale;
  canvas.height = image.height * scale;
  const context = canvas.getContext("2d", { willReadFrequently: true });
  if (!context) throw new Error("The browser would not draw the picture.");
  context.drawImage(image, 0, 0, canvas.width, canvas.height);
  return context;
}

/**
 * @param {string} svg
 * @returns {Promise<Blob | null>}
 */
export async function png(svg) {
  const { canvas } = await painted(svg, PNG_SCALE);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

/** @param {string} svg */
async function pixelsOf(svg) {
  const context = await painted(svg, GIF_SCALE);
  return context.getImageData(0, 0, context.canvas.width, context.canvas.height);
}

/**
 * One palette for all frames, so that colours do not flicker. White stays exactly white.
 * @param {string[]} frames
 */
async function paletteOf(frames) {
  const some = [0, 1, 2].map((third) => frames[Math.floor((third * frames.length) / 3)]);
  const samples = await Promise.all(some.map(pixelsOf));
  const joined = await new Blob(samples.map(({ data }) => data)).arrayBuffer();
  const colours = quantize(new Uint8Array(joined), UNCHANGED - 1);
  return [[255, 255, 255], ...colours.filter((colour) => Math.min(...colour) < 250)];
}

/**
 * @param {string[]} frames
 * @param {(fraction: number) => boolean} goesOn told of the progress, and asked whether to go on
 */
export async function gif(frames, goesOn) {
  const colours = await paletteOf(frames);
  const palette = Array.from({ length: UNCHANGED + 1 }, (_, index) => colours[index] ?? [0, 0, 0]);
  const encoder = GIFEncoder();
  /** @type {Uint8Array | undefined} */
  let last;
  for (const [count, svg] of frames.entries()) {
    // Decoding alone never lets a click on Stop through. A hidden tab's timers are too slow.
    if (!document.hidden) await new Promise((resolve) => setTimeout(resolve));
    if (!goesOn(count / frames.length)) return null;
    const { data, width, height } = await pixelsOf(svg);
    const now = applyPalette(data, colours);
    const changes = now.slice();
    for (let at = 0; last && at < now.length; at++) {
      if (now[at] === last[at]) changes[at] = UNCHANGED;
    }
    encoder.writeFrame(changes, width, height, {
      palette: last ? undefined : palette,
      delay: FRAME_MILLISECONDS,
      transparent: Boolean(last),
      transparentIndex: UNCHANGED,
      dispose: KEEP_FRAME,
    });
    last = now;
  }
  encoder.finish();
  return new Blob([encoder.bytes()], { type: "image/gif" });
}
