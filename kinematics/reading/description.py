"""What a mechanism file says, as immutable data. It need not be a mechanism that works yet.

These classes are the one declaration of the format. A field is a key, which is required unless it
has a default. Reading, writing and the conversion of units follow its annotation. So does
renaming, for which a plain `str` is the name of a link, point, slider, gear pair or wheel.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Literal, NamedTuple, TypeAlias

# As the user wrote it: a number in the file's units (degrees for an angle), or text such as
# "a3 + b3" or "600 rpm".
Value: TypeAlias = float | str
Length: TypeAlias = Annotated[Value, "length"]
Angle: TypeAlias = Annotated[Value, "angle"]
Number: TypeAlias = Annotated[Value, "number"]  # which no change of unit touches
Amount: TypeAlias = Annotated[Value, "amount"]  # of mass, force and the like: SI, or "80 lbf"
Text: TypeAlias = Annotated[str, "text"]  # which is no name, and may be long
Key: TypeAlias = Annotated[str, "text", "key"]  # a dimension, or a part's as in "4.velocity"


class Cartesian(NamedTuple):
    x: Length
    y: Length


@dataclass(frozen=True)
class Polar:
    r: Length
    angle: Angle

    def __iter__(self) -> Iterator[Value]:
        return iter((self.r, self.angle))


Place: TypeAlias = Cartesian | Polar
# Points in the link's own axes, or only their names, with the shape taken from the sketch.
Link: TypeAlias = Mapping[str, Place] | tuple[str, ...]


@dataclass(frozen=True)
class Slider:
    """Keeps `point` of `block` on the line of `guide` that leaves `origin` at `angle`."""

    guide: str
    block: str
    point: str
    origin: str | Place
    angle: Angle = 0


@dataclass(frozen=True)
class Slot:
    """Says that a link stands for the point `pin` in a slot of `guide`. It changes no number."""

    guide: str
    pin: str


GearKind: TypeAlias = Literal["external", "internal", "belt", "crossed-belt"]


@dataclass(frozen=True)
class GearPair:
    """θb − θc = ratio (θa − θc) + `phase`, where the carrier c holds both `centres`."""

    links: tuple[str, str]
    centres: tuple[str, str]
    teeth: tuple[Number, Number] | None = None
    radii: tuple[Length, Length] | None = None
    kind: GearKind = "external"
    phase: Annotated[Value | None, "angle"] = None
    pressure_angle: Angle = 20
    tension: Amount = 0  # in a belt's slack run


@dataclass(frozen=True)
class Wheel:
    """`link` rolls on a line of the link `on`, with its `centre` at `radius` to the left of it."""

    link: str
    centre: str
    radius: Length
    on: str
    origin: str | Place
    angle: Angle = 0
    phase: Annotated[Value | None, "angle"] = None
    pressure_angle: Angle = 20  # of a rack's teeth


@dataclass(frozen=True)
class Mass:
    """`inertia` is about `centre`, the centre of mass."""

    mass: Amount = 0
    centre: str | Place | None = None
    inertia: Amount = 0


class Row(NamedTuple):
    position: Annotated[Value, "position"]
    factor: Number


Stroke: TypeAlias = Literal["both", "resisting", "driving"]


@dataclass(frozen=True)
class Load:
    """A `force` or a `torque` on a `link`, or a spring and damper `between` two points or links."""

    link: str | None = None
    at: str | Place | None = None
    force: Annotated[Value | None, "amount"] = None
    angle: Annotated[Value | None, "angle"] = None
    axes: Literal["frame", "link"] = "frame"
    torque: Annotated[Value | None, "amount"] = None
    stroke: Stroke = "both"
    # What the force or torque is multiplied by, at positions of the first input or of `against`.
    table: tuple[Row, ...] = ()
    against: str | None = None
    period: Annotated[Value | None, "angle"] = None
    between: tuple[str, str] | None = None
    stiffness: Annotated[Value | None, "amount"] = None
    free_length: Annotated[Value | None, "length"] = None
    free_angle: Annotated[Value | None, "angle"] = None
    damping: Annotated[Value | None, "amount"] = None


@dataclass(frozen=True)
class Input:
    driver: str | None = None
    position: Annotated[Value | None, "position"] = None
    speed: Annotated[Value, "rate"] = 1
    acceleration: Annotated[Value, "rate"] = 0
    relative_to: str | None = None


@dataclass(frozen=True)
class Exercise:
    text: Text = ""
    ask: tuple[Key, ...] = ()
    tolerance: Number = 0.01
    vary: Mapping[Key, tuple[Number, Number, Number]] | None = None  # from, to, step
    # When a student may open the results: on "request", after so many tries, or when all "right".
    reveal: Number = "request"


@dataclass(frozen=True)
class Description:
    name: str = "Mechanism"
    unit: str = "mm"
    dimensions: Mapping[str, Annotated[Value, "dimension"]] = field(default_factory=dict)
    links: Mapping[str, Link] = field(default_factory=dict)
    sliders: Mapping[str, Slider] = field(default_factory=dict)
    slots: Mapping[str, Slot] = field(default_factory=dict)  # by equivalent link
    gears: Mapping[str, GearPair] = field(default_factory=dict)
    wheels: Mapping[str, Wheel] = field(default_factory=dict)
    gravity: Amount = 0  # along −y. A file has it in its heading.
    masses: Mapping[str, Mass] = field(default_factory=dict)  # by link
    loads: Mapping[Text, Load] = field(default_factory=dict)
    loops: tuple[str, ...] = ()
    input: Input = Input()  # the one that leads
    further_inputs: tuple[Input, ...] = ()  # in a file, each [[input]] after the first
    sketch: Mapping[str, Place] = field(default_factory=dict)
    # Angles and slides that pick the closure. They overrule the sketch.
    guess: Mapping[str, Annotated[Value, "position"]] = field(default_factory=dict)
    exercise: Exercise | None = None
    # The text that this was read from, so that saving can keep its comments.
    source: str = field(default="", compare=False, repr=False)

    @property
    def inputs(self) -> tuple[Input, ...]:
        return (self.input, *self.further_inputs)

    @property
    def points(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(point for link in self.links.values() for point in link))


def with_inputs(description: Description, inputs: Sequence[Input]) -> Description:
    return replace(description, input=next(iter(inputs), Input()), further_inputs=(*inputs[1:],))
