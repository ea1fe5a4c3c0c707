"""Finds each label a place beside what it names, clear of the drawing and of other labels."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from kinematics.model.plane import Complex, Numbers, Real, phasor

from .scene import table
from .text import Text
from .view import Size

# Places are chosen at every few frames, and labels glide between them.
_STRIDE = 24
_EFFORT = 8_000  # labels × obstacles × key frames, past which the stride grows
_DIRECTIONS = phasor(np.radians([-45, -135, -90, 0, 180, 45, 135, 90]))
_CLEARANCE = 3  # px
LABEL_WEIGHT = 12
POINT_WEIGHT = 2  # from this weight up, an obstacle must stay in sight
_HIDING = 30  # the cost of covering such an obstacle at all
_CLUTTER = 12  # of covering lines, past which a label that can be spared is left out
_NUDGES = 5


class Obstacle(NamedTuple):
    """A thick line in pixels. Each pixel by which a label covers it costs `weight`."""

    start: Numbers
    end: Numbers
    radius: float
    weight: float


class Need(IntEnum):
    """Labels choose their places in this order."""

    FIRST = 0
    ALWAYS = 1
    IF_FREE = 2  # left out where it would cover a label, a point or several lines
    IF_CLEAR = 3  # left out where it would cover anything


class Request(NamedTuple):
    text: Text
    colour: str
    spots: Sequence[tuple[Numbers, float]]  # pixels to stand beside, with the gap; the best first
    need: Need


def placed(
    requests: Sequence[Request], obstacles: Sequence[Obstacle], size: Size, frames: int
) -> Iterable[tuple[Request, Complex]]:
    """Each label with its centre in every frame, NaN where it is left out."""
    if not requests:
        return []
    requests = sorted(requests, key=lambda request: request.need)
    stride = max(_STRIDE, frames * len(requests) * len(obstacles) // _EFFORT)
    keys = np.minimum(np.arange(0, frames + stride - 1, stride), frames - 1)
    halves = np.array([request.text.extent / 2 for request in requests])
    anchors = table([request.spots[0][0] for request in requests], frames)
    # A place that is good all through the cycle is preferred, so that labels keep still.
    steadiness = np.where((anchors == anchors[:, :1]).all(axis=1), 5, 0.7) / len(keys)
    candidates = _Candidates(requests, halves, frames, keys)
    costs, covering, is_clear = candidates.costs(obstacles, size)
    chosen, each = np.empty((len(requests), len(keys)), np.complex64), np.arange(len(keys))
    for index, (request, rows) in enumerate(zip(requests, candidates.rows, strict=True)):
        centres, reach = candidates.centres[rows], halves[:index, None] + halves[index]
        apart = centres[:, None] - chosen[:index]
        overlap = np.minimum(reach.real - abs(apart.real), reach.imag - abs(apart.imag))
        cost = costs[rows] + LABEL_WEIGHT * _positive(overlap + _CLEARANCE).sum(axis=1)
        best = (cost + steadiness[index] * cost.sum(axis=1, keepdims=True)).argmin(axis=0)
        chosen[index] = centres[best, each]
        if request.need >= Need.IF_FREE:
            is_cluttered = covering[rows][best, each] > _CLUTTER
            chosen[index, is_cluttered | (overlap[best, :, each] > 0).any(axis=1)] = np.nan
        if request.need == Need.IF_CLEAR:
            chosen[index, ~is_clear[rows][best, each]] = np.nan
    if frames == 1:
        return zip(requests, np.where(np.isfinite(anchors), chosen, np.nan), strict=True)
    centres = anchors + _between(chosen - anchors[:, keys], keys)
    _nudge(centres, halves, np.array([request.need >= Need.IF_FREE for request in requests]))
    return zip(requests, centres, strict=True)


def _nudge(centres: Complex, halves: Complex, is_spare: Numbers) -> None:
    """Labels that meet between key frames make way for each other, or else a spare one goes."""
    firsts, seconds = np.nonzero(~np.tri(len(centres), dtype=bool))
    reach = (halves[firsts] + halves[seconds])[:, None].astype(np.complex64)
    frames = np.arange(centres.shape[1])
    for turns_left in reversed(range(_NUDGES + 1)):
        places = centres[:, frames].astype(np.complex64)
        apart = places[seconds] - places[firsts]
        pair, at = np.nonzero((abs(apart.real) < reach.real) & (abs(apart.imag) < reach.imag))
        first, second, frame, apart = firsts[pair], seconds[pair], frames[at], apart[pair, at]
        if not turns_left or not len(pair):
            centres[second[is_spare[second]], frame[is_spare[second]]] = np.nan
            return
        across, down = (
            axis(reach[pair, 0]) - abs(axis(apart)) + 0.5 for axis in (np.real, np.imag)
        )
        push = np.where(
            across < down, np.copysign(across, apart.real), 1j * np.copysign(down, apart.imag)
        )
        share = np.where(is_spare[second] > is_spare[first], 1, 0.5)
        np.add.at(centres, (second, frame), share * push)
        np.add.at(centres, (first, frame), (share - 1) * push)
        frames = np.unique(frame)


class _Candidates:
    """The places round every spot of every label, as rows × key frames."""

    def __init__(self, requests: Sequence[Request], halves: Complex, frames: int, keys: Numbers):
        self.frames, self.keys = frames, keys
        counts = np.array([len(request.spots) for request in requests])
        points, gaps = zip(*(spot for request in requests for spot in request.spots), strict=True)
        half, ends = np.repeat(halves, counts)[:, None], np.cumsum(counts) * len(_DIRECTIONS)
        reach = _DIRECTIONS.real * half.real + 1j * _DIRECTIONS.imag * half.imag
        offsets = np.outer(gaps, _DIRECTIONS) + 1.15 * reach
        centres = table(points, frames)[:, None, keys] + offsets[..., None]
        self.centres = centres.reshape(-1, len(keys)).astype(np.complex64)
        self.halves = np.repeat(half, len(_DIRECTIONS), axis=0).astype(np.complex64)
        self.rows = list(map(slice, ends - counts * len(_DIRECTIONS), ends))
        # A small cost breaks ties, and a larger one keeps later spots in reserve.
        later = [2.5 * k for request in requests for k in range(len(request.spots))]
        self.reluctance = np.add.outer(later, 0.04 * np.arange(len(_DIRECTIONS))).reshape(-1, 1)

    def costs(self, obstacles: Sequence[Obstacle], size: Size) -> tuple[Real, Real, Numbers]:
        """What each place costs with no other label about, how much it covers, and if nothing."""
        middle = complex(*size) / 2
        outside = _positive(abs(self.centres.real - middle.real) + self.halves.real - middle.real)
        outside += _positive(abs(self.centres.imag - middle.imag) + self.halves.imag - middle.imag)
        starts, ends, radii, weights = zip(*obstacles or [Obstacle(np.nan, 0, 0, 0)], strict=True)
        reaches = np.array(radii, np.float32)[:, None, None] + _CLEARANCE
        depths = _positive(reaches - self._gaps(starts, ends))
        covers = depths > _CLEARANCE
        covering = np.einsum("o,okr->kr", np.array(weights, np.float32), depths)
        covering += _HIDING * covers[np.array(weights) >= POINT_WEIGHT].any(axis=0)
        costs = self.reluctance + 2 * LABEL_WEIGHT * outside + covering.T
        return costs, covering.T, ~covers.any(axis=0).T

    def _gaps(self, starts: Sequence[Numbers], ends: Sequence[Numbers]) -> Numbers:
        """From each label's box to each line: obstacles × key frames × rows.

        The longest axis is last, where NumPy loops fastest.
        """
        start, end = (
            table(points, self.frames)[:, self.keys, None].astype(np.complex64, order="C")
            for points in (starts, ends)
        )
        span, half, centres = end - start, self.halves.T, self.centres.T.copy()
        x, y = centres.real - start.real, centres.imag - start.imag
        # The nearest point of a line is found with x shrunk until the box is a square.
        squeezed = (half.imag / half.real) ** 2 * span.real
        share = (x * squeezed + y * span.imag) / (squeezed * span.real + (span.imag**2 + 1e-6))
        np.clip(share, 0, 1, out=share)
        across, down = abs(x - share * span.real), abs(y - share * span.imag)
        return np.maximum(across - half.real, down - half.imag)


def _positive(values: Numbers) -> Numbers:
    """Zero for what is negative or NaN. In WebAssembly `np.fmax` takes four times as long."""
    return np.where(values > 0, values, 0)


def _between(offsets: Complex, keys: Numbers) -> Complex:
    """From the key frames to all frames. A label goes briskly round its spot, and not over it."""
    key, share = np.divmod(np.interp(np.arange(keys[-1] + 1), keys, np.arange(len(keys))), 1)
    turns = np.nan_to_num(np.log(np.roll(offsets, -1, axis=1) / offsets))
    share, key = np.clip(2 * share - 0.5, 0, 1), key.astype(int)
    return np.asarray(offsets[:, key] * np.exp(share * turns[:, key]))
