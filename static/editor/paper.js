// What lies where on the sheet: world and pixels, the grid, and what a pointer snaps to.

/**
 * @typedef {[number, number]} XY
 * @typedef {{ centre: XY, scale: number, size: XY }} View
 * @typedef {{ name: string, points: string[], isBlock: boolean, racks: [XY, XY][] }} Link
 * @typedef {{ part: string, link: string, centre: string, radius: number, kind: string }} Disc
 *
 * @typedef {object} Drawing as Python last sent it
 * @property {View} view
 * @property {{ name: string, at: XY }[]} points
 * @property {Link[]} links
 * @property {Disc[]} discs gears, pulleys and wheels
 * @property {string | null} selected
 * @property {string[]} loose free ends
 * @property {string[][]} strained pairs of points that are not shown their true distance apart
 * @property {string} unit
 *
 * @typedef {{ at: XY, point?: string, link?: string, disc?: Disc }} Pick
 *
 * @typedef {object} Snapping
 * @property {number} reach in pixels
 * @property {boolean} grid
 * @property {boolean} [links] whether a link's edge can be picked
 * @property {boolean} [bodies] and the inside of a plate or block too
 * @property {boolean} [discs] whether a gear or a wheel can be picked
 * @property {boolean} [wheels] and the inside of a wheel, even without `bodies`
 * @property {boolean} [centres] whether a rim stands for its centre
 * @property {string} [without] a point to overlook
 * @property {XY} [from] snap the direction from here
 */

const FINEST_GRID = 16; // px
const BLOCK_REACH = 22; // px
const ANGLE_STEP = Math.PI / 12;
const TRACING_ERROR = Math.PI / 90;

/** @type {(one: XY, other: XY) => number} */
export const distance = (one, other) => Math.hypot(one[0] - other[0], one[1] - other[1]);

/** @type {(view: View, at: XY) => XY} */
export const toPixels = ({ centre, scale, size }, [x, y]) => [
  size[0] / 2 + (x - centre[0]) * scale,
  size[1] / 2 - (y - centre[1]) * scale,
];

/** @type {(view: View, pixel: XY) => XY} */
export const toWorld = ({ centre, scale, size }, [x, y]) => [
  centre[0] + (x - size[0] / 2) / scale,
  centre[1] - (y - size[1] / 2) / scale,
];

/**
 * One, two or five times a power of ten.
 * @param {View} view
 */
export function gridStep({ scale }) {
  const power = 10 ** Math.floor(Math.log10(FINEST_GRID / scale));
  return power * ([1, 2, 5].find((times) => times * power * scale >= FINEST_GRID) ?? 10);
}

/** @type {(at: XY, step: number) => XY} */
export function onGrid([x, y], step) {
  /** @param {number} value */
  const round = (value) => Number((Math.round(value / step) * step).toPrecision(12));
  return [round(x), round(y)];
}

/** @type {(drawing: Drawing, names: string[]) => XY[]} */
export const placesOf = ({ points }, names) =>
  points.filter(({ name }) => names.includes(name)).map(({ at }) => at);

/**
 * The point there, or else the link there, or else the paper.
 * @param {Drawing} drawing
 * @param {XY} at
 * @param {Snapping} snapping
 * @returns {Pick}
 */
export function snap(drawing, at, snapping) {
  const { reach, grid, links, bodies, discs, wheels, centres, without, from } = snapping;
  const { scale } = drawing.view;
  const step = gridStep(drawing.view);
  const gridded = grid ? onGrid(at, step) : onGrid(at, step / 100);
  const others = drawing.points.filter(({ name }) => name !== without);
  const point = nearest(others, at, reach / scale);
  if (point) return { at: point.at, point: point.name };

  const feet = (links ? drawing.links : []).flatMap(({ name, points, racks }) =>
    [...pairs(placesOf(drawing, points)), ...racks].map((edge) => ({
      name,
      edge,
      at: foot(at, edge),
    })),
  );
  const hit = nearest(feet, at, (0.7 * reach) / scale);
  if (hit) return { at: foot(gridded, hit.edge), link: hit.name };
  const rims = (discs ? drawing.discs : []).map((disc) => ({
    disc,
    at: onRim(drawing, disc, bearing(centreOf(drawing, disc), at)),
  }));
  const rim = nearest(rims, at, (0.7 * reach) / scale);
  if (rim) {
    const { disc } = rim;
    const where = centres ? { at: centreOf(drawing, disc), point: disc.centre } : { at: rim.at };
    return { ...where, link: disc.link, disc };
  }
  const body = bodies && drawing.links.findLast((link) => covers(drawing, link, at));
  if (body) return { at: gridded, link: body.name };
  const disc = discs && discAround(drawing, at);
  if (disc && (bodies || (wheels && disc.kind === "wheel")))
    return { at: gridded, link: disc.link, disc };
  if (!from) return { at: gridded };

  const angle = bearing(from, at);
  const round = Math.round(angle / ANGLE_STEP) * ANGLE_STEP;
  if (!grid && Math.abs(angle - round) > TRACING_ERROR) return { at: gridded };
  // The length may be a radius: that of a wheel which is there already, or else a round one.
  const drawn = distance(at, from);
  const radii = drawing.discs.filter((disc) => !distance(centreOf(drawing, disc), from));
  const length =
    radii.find(({ radius }) => Math.abs(radius - drawn) < reach / scale)?.radius ??
    (onGrid([drawn, 0], grid ? step : step / 100)[0] || drawn);
  return { at: [from[0] + length * Math.cos(round), from[1] + length * Math.sin(round)] };
}

/** @type {(from: XY, to: XY) => number} */
const bearing = (from, to) => Math.atan2(to[1] - from[1], to[0] - from[0]);

/** @type {(drawing: Drawing, disc: Disc) => XY} */
export const centreOf = (drawing, { centre }) => placesOf(drawing, [centre])[0];

/** @type {(drawing: Drawing, disc: Disc, angle: number) => XY} */
export function onRim(drawing, disc, angle) {
  const [x, y] = centreOf(drawing, disc);
  return [x + disc.radius * Math.cos(angle), y + disc.radius * Math.sin(angle)];
}

/** @type {(drawing: Drawing, at: XY) => Disc | undefined} The smallest. A ring is hollow. */
const discAround = (drawing, at) =>
  drawing.discs
    .filter((disc) => disc.kind !== "ring" && distance(centreOf(drawing, disc), at) < disc.radius)
    .sort((one, other) => one.radius - other.radius)[0];

/**
 * Of two in one place, the later.
 * @template {{ at: XY }} T
 * @param {T[]} things
 * @param {XY} at
 * @param {number} reach
 */
function nearest(things, at, reach) {
  const least = Math.min(reach, ...things.map((thing) => distance(thing.at, at)));
  return things.findLast((thing) => distance(thing.at, at) <= least);
}

/** @type {(places: XY[]) => [XY, XY][]} */
export const pairs = (places) =>
  places.flatMap((one, index) =>
    places.slice(index + 1).map((other) => /** @type {[XY, XY]} */ ([one, other])),
  );

/** @type {(at: XY, edge: [XY, XY]) => XY} The nearest place on an edge. */
function foot(at, [start, end]) {
  const [dx, dy] = [end[0] - start[0], end[1] - start[1]];
  const along = ((at[0] - start[0]) * dx + (at[1] - start[1]) * dy) / (dx * dx + dy * dy || 1);
  const share = Math.min(1, Math.max(0, along));
  return [start[0] + share * dx, start[1] + share * dy];
}

/** @type {(drawing: Drawing, link: Link, at: XY) => boolean} */
function covers(drawing, link, at) {
  const corners = placesOf(drawing, link.points);
  if (link.isBlock && corners.some((c) => distance(c, at) * drawing.view.scale < BLOCK_REACH)) {
    return true;
  }
  // Seen from inside a plate, its corners leave no gap of half a turn.
  const bearings = corners.map((corner) => bearing(at, corner)).sort((a, b) => a - b);
  const gaps = bearings.map(
    (own, index) => (bearings[index + 1] ?? bearings[0] + 2 * Math.PI) - own,
  );
  return corners.length > 2 && Math.max(...gaps) < Math.PI;
}
