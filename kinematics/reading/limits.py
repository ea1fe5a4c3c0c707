"""How much a file may hold. Each limit is far above real use, and keeps reading quick."""

from kinematics.errors import MechanismError

MOST_BYTES = 256 * 1024
MOST_LINKS = 100
MOST_POINTS = 1000
MOST_ENTRIES = {"dimensions": 1000} | dict.fromkeys(
    ("links", "sliders", "slots", "gears", "wheels", "masses", "loads"), MOST_LINKS
)
MOST_INPUTS = 20
MOST_LOOPS = 50
MOST_ITEMS = 20_000  # keys and values in all
LONGEST_NAME = 100
LONGEST_VALUE = 2000
LONGEST_LOOP = 5000
MAX_NESTING = 50


def check_size(size: int) -> None:
    if size > MOST_BYTES:
        raise MechanismError(f"The file is too large: the limit is {MOST_BYTES // 1024} kB.")
