"""Finds each label a place beside what it names, clear of the drawing and of other labels."""

from collections.abc import Iterator, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from app.figures.text import Text
from app.figures.view import Size
from kinematics.arrays import Complex, Real, phasor

# Places are chosen at every few frames, and labels glide between them.
STRIDE = 8
_EFFORT = 40_000  # labels × obstacles × key frames, past which the stride grows
_DIRECTIONS = phasor(np.radians([-60, -120, -30, -150, -90, 0, 180, 30, 150, 60, 120, 90]))
_LABEL_WEIGHT = 12


class Obstacle(NamedTuple):
    """A thick line in pixels, over all frames. Covering it costs `weight`."""

    start: Complex
    end: Complex
    radius: float
    weight: float = 1


class Need(IntEnum):
    """Labels choose their places in this order."""

    FIRST = 0
    ALWAYS = 1
    IF_FREE = 2  # left out where it would cover another label
    IF_CLEAR = 3  # left out where it would cover anything


class Request(NamedTuple):
    text: Text
    colour: str
    spots: Sequence[tuple[Complex, float]]  # pixels to stand beside, with the gap; the best first
    need: Need


class _Crowd:
    """All that is to be avoided, as arrays of obstacles × key frames."""

    def __init__(self, obstacles: Sequence[Obstacle], keys: Real, room: int) -> None:
        self.starts, self.spans = np.zeros((2, len(obstacles) + room, len(keys)), np.complex64)
        self.radii, self.weights = np.zeros((2, len(self.starts), 1), np.float32)
        self.count = 0
        for start, end, radius, weight in obstacles:
            self.add(Obstacle(start[keys], end[keys], radius, weight))

    def add(self, obstacle: Obstacle) -> None:
        row, span = self.count, obstacle.end - obstacle.start
        is_there = np.isfinite(span)
        self.starts[row] = np.where(is_there, obstacle.start, 1e6)
        self.spans[row] = np.where(is_there, span, 0)
        self.radii[row], self.weights[row] = obstacle.radius, obstacle.weight
        self.count += 1

    def gaps(self, centres: Complex, half: complex) -> Real:
        """From boxes to obstacles: candidates × obstacles × key frames, negative in an overlap."""
        span = self.spans[: self.count]
        apart = centres.astype(np.complex64)[:, None] - self.starts[: self.count]
        # The nearest point of each line is found with x shrunk until the box is a square.
        squeeze = (half.imag / half.real) ** 2
        square = squeeze * span.real**2 + span.imag**2 + 1e-6
        share = apart.real * (squeeze * span.real / square) + apart.imag * (span.imag / square)
        share = np.minimum(np.maximum(share, 0), 1)
        across = abs(apart.real - share * span.real) - half.real
        down = abs(apart.imag - share * span.imag) - half.imag
        return np.asarray(np.maximum(across, down) - self.radii[: self.count])


def placed(
    requests: Sequence[Request], obstacles: Sequence[Obstacle], size: Size, frames: int
) -> Iterator[tuple[Request, Complex]]:
    """Each label with its centre in every frame, NaN where it is left out."""
    stride = max(STRIDE, frames * len(requests) * (len(obstacles) + len(requests)) // _EFFORT)
    keys = np.minimum(np.arange(0, frames + stride - 1, stride), frames - 1)
    crowd, middle = _Crowd(obstacles, keys, len(requests)), complex(*size) / 2
    for request in sorted(requests, key=lambda request: request.need):
        anchor, half = request.spots[0][0], request.text.extent / 2
        centres = _candidates(request, keys)
        gaps = crowd.gaps(centres, half)
        cost = (np.maximum(3 - gaps, 0) * crowd.weights[: crowd.count]).sum(axis=1)
        outside = np.maximum(abs((centres - middle).real) + half.real - middle.real, 0)
        outside += np.maximum(abs((centres - middle).imag) + half.imag - middle.imag, 0)
        cost = np.nan_to_num(cost + 2 * _LABEL_WEIGHT * outside) + _reluctance(len(centres))
        # A place that is good all through the cycle is preferred, so that labels keep still.
        steadiness = 5 if (anchor == anchor[0]).all() else 0.7
        best = (cost + steadiness * cost.mean(axis=1, keepdims=True)).argmin(axis=0)
        chosen = centres[best, np.arange(len(keys))]
        if request.need >= Need.IF_FREE:
            first = len(obstacles) if request.need == Need.IF_FREE else 0
            clashes = gaps[best, first:, np.arange(len(keys))] < 0
            chosen = np.where(clashes.any(axis=1), np.nan, chosen)
        reach = max(half.real - half.imag, 0)
        crowd.add(Obstacle(chosen - reach, chosen + reach, half.imag, _LABEL_WEIGHT))
        yield request, anchor + np.interp(np.arange(frames), keys, chosen - anchor[keys])


def _candidates(request: Request, keys: Real) -> Complex:
    half = request.text.extent / 2
    reach = _DIRECTIONS.real * half.real + 1j * _DIRECTIONS.imag * half.imag
    rings = [
        spot[keys] + (gap * _DIRECTIONS + 1.15 * reach)[:, None] for spot, gap in request.spots
    ]
    return np.concatenate(rings)


def _reluctance(candidates: int) -> Real:
    """A small cost that breaks ties, and a larger one for each later spot."""
    spot, direction = np.divmod(np.arange(candidates)[:, None], len(_DIRECTIONS))
    return np.asarray(2.5 * spot + 0.03 * direction)
