"""What holds two links together."""

from typing import Literal, NamedTuple, TypeAlias

from kinematics.model.plane import Numbers, phasor
from kinematics.model.relations import Relation
from kinematics.reading.description import GearKind

# A rack is a wheel whose centre other joints already hold at its radius from the line.
Contact: TypeAlias = Literal["gear", "wheel", "rack"]


class Joint(NamedTuple):
    """A pin, a slider or a rolling `contact`. Where it has a line, its first link carries that.

    `points` are where it meets each link: for a gear pair, the centres.
    """

    name: str
    links: tuple[str, str]
    points: tuple[str, str]
    slides: bool = False
    contact: Contact | None = None

    @property
    def constraints(self) -> int:
        """How many freedoms it takes away."""
        return 1 if self.contact in ("gear", "rack") else 2

    def reversed(self) -> "Joint":
        return self._replace(links=self.links[::-1], points=self.points[::-1])


class Line(NamedTuple):
    """A slider's line, in its guide's axes. `start` is a point's name, or one made up for it."""

    guide: str
    block: str
    point: str
    start: str
    origin: complex
    angle: float


class PinInSlot(NamedTuple):
    """What an equivalent link stands for: the line of a `slider`, or an arc about `centre`."""

    guide: str
    pin: str
    slider: str | None = None
    centre: str | None = None


class Mesh(NamedTuple):
    """A gear pair or a belt: θb − θc = `ratio` (θa − θc) + `phase`, where c is the carrier."""

    links: tuple[str, str]
    centres: tuple[str, str]
    carrier: str
    kind: GearKind
    ratio: float
    phase: float
    radii: tuple[float, float]  # of the pitch circles
    teeth: tuple[float, float] | None
    pressure_angle: float
    tension: float = 0.0  # of a belt's slack run, in N

    @property
    def is_belt(self) -> bool:
        return self.kind in ("belt", "crossed-belt")

    @property
    def relation(self) -> Relation:
        """The sum of the links' angles that is zero."""
        first, second = self.links
        tie = Relation({second: 1.0, first: -self.ratio}, -self.phase)
        return tie.plus(Relation({self.carrier: self.ratio - 1}))

    def pitch_point(self, first: Numbers, second: Numbers) -> Numbers:
        """Where both links have one velocity, given their centres. A belt's two runs point there,
        so equal pulleys have none."""
        return (first - self.ratio * second) / (1 - self.ratio)

    def runs(self, first: Numbers, second: Numbers) -> list[tuple[Numbers, Numbers]]:
        """Where a belt's left and right runs touch the two pulleys, given their centres."""
        near, far = self.radii[0], self.radii[1] * (1 if self.ratio > 0 else -1)
        along, cosine = (second - first) / abs(second - first), (near - far) / abs(second - first)
        normals = (along * (cosine + side * (1 - cosine**2) ** 0.5) for side in (1j, -1j))
        return [(first + near * normal, second + far * normal) for normal in normals]


class Roll(NamedTuple):
    """A wheel: θ_wheel − θ_line = `phase` − s / `radius`.

    Its centre slides by s along `path`, whose `block` is the wheel. For a rack, `held` gives s.
    """

    path: Line
    radius: float  # negative where the centre is to the right of the line
    phase: float
    held: Relation | None = None
    pressure_angle: float = 0.0  # of a rack

    @property
    def origin(self) -> complex:
        """Of the line that it touches, in the axes of the link that carries the line."""
        return complex(self.contact(self.path.origin, 0.0))

    def contact(self, centre: Numbers, guide_angle: Numbers) -> Numbers:
        return centre - 1j * self.radius * phasor(guide_angle + self.path.angle)

    def relation(self, name: str) -> Relation:
        """The sum of the links' angles and the slide `name` that is zero."""
        multiples = {self.path.block: 1.0, self.path.guide: -1.0, name: 1 / self.radius}
        return Relation(multiples, -self.path.angle - self.phase)
