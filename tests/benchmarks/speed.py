"""The package beside pylinkage, kimech and mechanism, and how its cost grows with the work."""

import time
import tracemalloc
from functools import partial

import numpy as np

import kinematics
from kinematics.mechanism import description_of
from kinematics.reading.toml import parse
from kinematics.reading.values import names_in, tree
from tests.benchmarks import peers
from tests.kinematics.chains import rocker_chain


def sweep(mechanism, steps):
    motion = mechanism.cycle(steps)
    tracks = {point: motion[point] for point in description_of(mechanism).points}
    return {name: [t.position, t.velocity, t.acceleration] for name, t in tracks.items()}


def from_text(text, steps):
    for reading in (parse, tree, names_in):
        reading.cache_clear()  # or only the first round would read the text
    return sweep(kinematics.loads(text), steps)


def best_times(*calls, rounds=7):
    """The least time of each call. They take turns, so a busy machine slows them alike."""
    best = [np.inf] * len(calls)
    for _ in range(rounds):
        for index, call in enumerate(calls):
            until = time.perf_counter() + 0.1
            while (start := time.perf_counter()) < until:
                call()
                best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_memory(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def race(work, peer, ours, theirs, target=None):
    wanted = ours()
    for point, rates in theirs().items():
        for found, rate in zip(rates, wanted[point], strict=True):
            assert abs(found - rate).max() <= 1e-5 * (1 + abs(rate).max()), (
                f"{peer} differs at {point}"
            )
    our_time, their_time = best_times(ours, theirs)
    times = f"{1e3 * our_time:.2f} ms | {1e3 * their_time:.1f} ms | {their_time / our_time:.3g}"
    print(f"| {work} | {peer} | {times} | {target or 'none'} |", flush=True)


def growth(work, small, large):
    times, memory = best_times(small, large), peak_memory(large) / peak_memory(small)
    print(f"| {work} | {times[1] / times[0]:.1f} | {memory:.1f} |", flush=True)


def main():
    four_bar, six_bar = kinematics.example("four-bar"), kinematics.example("stephenson-ii")
    short, long = (partial(sweep, four_bar, steps) for steps in (360, 3600))
    cold = partial(from_text, kinematics.dumps(four_bar), 3600)
    compiled = peers.pylinkage_four_bar(four_bar, 3600, compiled=True)
    plain = peers.pylinkage_four_bar(four_bar, 360, compiled=False)
    print("| Work | Peer | Ours | Theirs | Times faster | Target |\n" + "| --- " * 6 + "|")
    race("Four-bar, 3,600 positions", "pylinkage, compiled", long, compiled, 1)
    race("The same, from loading the file", "pylinkage, compiled", cold, compiled, 1)
    race("Four-bar, 360 positions", "pylinkage", short, plain, 20)
    race("The same", "mechanism", short, peers.mechanism_four_bar(four_bar, 360), 500)
    race("The same", "kimech", short, peers.kimech_linkage(four_bar, 360), 500)
    coupled = partial(from_text, kinematics.dumps(six_bar), 360)
    work = "Stephenson II, 360 positions, from loading the file"
    race(work, "kimech", coupled, peers.kimech_linkage(six_bar, 360), 60)
    geared = kinematics.example("geared-five-bar")
    print("\n| A geared five-bar | Against the four-bar, × | Target |\n" + "| --- " * 3 + "|")
    for work, one, other in (
        ("360 positions", partial(sweep, geared, 360), short),
        ("3,600 positions", partial(sweep, geared, 3600), long),
        (
            "The same, from loading the file",
            partial(from_text, kinematics.dumps(geared), 3600),
            cold,
        ),
    ):
        print(f"| {work} | {np.divide(*best_times(one, other)):.2f} | 2 |", flush=True)
    print("\n| Ten times the work | Time, × | Memory, × |\n" + "| --- " * 3 + "|")
    for name, mechanism in (("Four-bar", four_bar), ("Stephenson II", six_bar)):
        for steps in (360, 3600, 36_000):
            calls = (partial(sweep, mechanism, count) for count in (steps, 10 * steps))
            growth(f"{name}, {steps:,} to {10 * steps:,} positions", *calls)
    chains = [rocker_chain(loops) for loops in (4, 40)]
    growth("A chain, 4 to 40 loops", *(partial(sweep, kinematics.loads(c), 360) for c in chains))
    growth("The same, from loading the file", *(partial(from_text, c, 360) for c in chains))


if __name__ == "__main__":
    main()
