"""Linkages of any size, for tests and benchmarks."""


def rocker_chain(loops):
    """The text of a file in which a crank drives a rocker, that rocker the next, and so on."""
    frame = ", ".join(f'"O{k}"' for k in range(loops + 1))
    links = [f"frame = [{frame}]", 'arm0 = ["O0", "P0"]']
    sketch = ["O0 = [0, 3]", "P0 = [0, 4]"]
    for k in range(1, loops + 1):
        links += [f'rod{k} = ["P{k - 1}", "P{k}"]', f'arm{k} = ["O{k}", "P{k}"]']
        sketch += [f"O{k} = [{5 * k}, 0]", f"P{k} = [{5 * k}, {4 + k % 2 / 2}]"]
    return "\n".join(["[links]", *links, "[sketch]", *sketch, "[input]", 'driver = "arm0"'])
