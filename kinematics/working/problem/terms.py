"""The terms of a linkage in symbols: from point to point across a link, or along a slider."""

import math
from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple, TypeAlias

from kinematics.model.geometry import Geometry
from kinematics.model.loops import Term
from kinematics.model.model import Model
from kinematics.model.plane import wrapped
from kinematics.reading.description import Cartesian, Place, Polar, Wheel
from kinematics.reading.expansion import Product
from kinematics.reading.symbols import Symbol, named
from kinematics.reading.values import names_in
from kinematics.working.formulas.expression import DEGREE, ONE, ZERO, Expr, Variable
from kinematics.working.formulas.vectors import RIGHT_ANGLE, Vector, Vectors
from kinematics.working.problem.dimensions import Dimensions

Naming: TypeAlias = Callable[[str], Variable]


class SymbolicTerm(NamedTuple):
    """A term of the model in the file's symbols. It is `sign` times the vector called `name`."""

    vectors: Vectors
    term: Term
    name: str  # a subscript, such as B/A
    turning: str  # the names of its two motions, which differ where a block slides on a guide
    slip: str
    sign: int = 1


def added(terms: Iterable[SymbolicTerm]) -> Vectors:
    return Vectors(vector for each in terms for vector in each.vectors)


def typed_term(
    product: Product, term: Term, place: int, dimensions: Dimensions, variable: Naming
) -> SymbolicTerm:
    """A typed vector has no points, so it is named after its length."""
    turn, slide = (variable(name) if name else None for name in (term.angle, term.slide))
    size = dimensions.read(product.formula, "length")
    vector = Vector(size, dimensions.read(product.phase_formula, "angle"), turn, slide)
    words = [term.slide] if term.slide else names_in(product.formula)
    name = ",".join(named(word).text for word in words) or str(place + 1)
    return SymbolicTerm(Vectors([vector]), term, name, name, name, -1 if product.number < 0 else 1)


class LinkageTerms:
    def __init__(
        self, model: Model, geometry: Geometry, dimensions: Dimensions, variable: Naming
    ) -> None:
        description, plan = model.description, model.plan
        self._geometry, self._plan, self._dimensions = geometry, plan, dimensions
        self._variable, self._scope = variable, model.scope
        self._spans: dict[tuple[str, str, str], Vectors] = {}
        self._places: dict[str, dict[str, Place]] = {
            name: dict(link)
            if isinstance(link, Mapping)
            else {point: Cartesian(at.real, at.imag) for point, at in geometry.shapes[name].items()}
            for name, link in description.links.items()
        }
        self._labels = {point: named(point).text for point in plan.routes}
        self._slopes: dict[str, Expr] = {}
        self._lifts: dict[str, list[Vector]] = {}  # from a wheel's line to that of its centre
        for name, line in geometry.paths.items():
            joint = description.sliders.get(name) or description.wheels[name]
            self._slopes[name] = dimensions.read(joint.angle, "angle")
            places, origin = self._places[line.guide], joint.origin
            same = [self._labels[p] for p, place in places.items() if place == origin]
            if isinstance(joint, Wheel):
                radius = dimensions.read(joint.radius, "length")
                self._lifts[line.start] = [Vector(radius, self._slopes[name] + RIGHT_ANGLE)]
                same = []
            if line.start not in places:
                invented = Symbol("O", named(name).subscript or name).text
                self._labels[line.start] = same[0] if same else invented
                places[line.start] = places[origin] if isinstance(origin, str) else origin
        self._fixed = {self._labels[point] for point in self._places[geometry.frame]}
        self.offsets = self._offsets()

    def route(self, point: str) -> list[SymbolicTerm]:
        """The terms that add up to a point's position."""
        return [each for each in map(self.spelled, self._plan.route(point)) if each.vectors]

    def spelled(self, term: Term) -> SymbolicTerm:
        turn, slide = (self._variable(name) if name else None for name in (term.angle, term.slide))
        offset, sign = self.offsets[term.link], -1 if term.slide and not term.outward else 1
        if term.slide:
            vectors = Vectors([Vector(sign * ONE, offset + self._slopes[term.slide], turn, slide)])
        else:
            span = self._span(term.link, term.start, term.end)
            vectors = Vectors(Vector(size, phase + offset, turn) for size, phase, _, _ in span)
        outward = term if sign > 0 else term.reversed()
        start, end = self._labels.get(outward.start), self._labels[outward.end]
        turning = slip = self._relative(end, start)
        if turn and slide:
            on_guide, on_block = (
                Symbol(end, link).text if end.isalpha() else f"{end}({link})"
                for link in outward.links
            )
            turning, slip = self._relative(on_guide, start), f"{on_block}/{on_guide}"
        return SymbolicTerm(vectors, term, f"{end}/{start}", turning, slip, sign)

    def _relative(self, end: str, start: str | None) -> str:
        """A point's motion from a fixed one is just its motion."""
        is_absolute = start is None or (start in self._fixed and end not in self._fixed)
        return end if is_absolute else f"{end}/{start}"

    def _span(self, link: str, start: str, end: str) -> Vectors:
        """In the link's own axes. With no `start`, from their origin."""
        places = {"": Cartesian(0, 0)} | self._places[link]
        if not start:  # a point at the origin lends it the lengths that have names already
            start = next((p for p, at in self._geometry.shapes[link].items() if not at), "")
        if list(places).index(start) > list(places).index(end):
            return -self._span(link, end, start)
        if (link, start, end) not in self._spans:
            ends = (places[start], places[end])
            if any(self._dimensions.is_name(w) for end in ends for v in end for w in names_in(v)):
                found = Vectors(self._position(ends[1])) - Vectors(self._position(ends[0]))
            else:
                tail, head = (self._scope.place(place, f"links.{link}") for place in ends)
                found = Vectors(self._invented(link, start, end, head - tail))
            lift = Vectors(self._lifts.get(end, ())) - Vectors(self._lifts.get(start, ()))
            self._spans[link, start, end] = Vectors([*found, *lift]).joined()
        return self._spans[link, start, end]

    def _position(self, place: Place) -> list[Vector]:
        read = self._dimensions.read
        if isinstance(place, Polar):
            return [Vector(read(place.r, "length"), read(place.angle, "angle"))]
        return [Vector(read(place.x, "length")), Vector(read(place.y, "length"), RIGHT_ANGLE)]

    def _invented(self, link: str, start: str, end: str, vector: complex) -> list[Vector]:
        tail, head = self._labels.get(start, "the origin"), self._labels[end]
        small = 1e-13 * self._plan.size
        if abs(vector) < small:
            return []
        if link != self._geometry.frame:
            return [Vector(*self._dimensions.polar(vector, link, tail + head))]
        found = []
        for axis, size, phase in (("x", vector.real, ZERO), ("y", vector.imag, RIGHT_ANGLE)):
            if abs(size) >= small:
                meaning = f"the distance along {axis} from {tail} to {head}"
                length = self._dimensions.invent("abcd", link, abs(size), meaning)
                found.append(Vector(length if size > 0 else -length, phase))
        return found

    def _offsets(self) -> dict[str, Expr]:
        """How far each link is turned from its variable: by the angles of the sliders between."""
        turnings, lines = self._plan.turnings, self._geometry.lines
        leaders = (link for link, turning in turnings.items() if turning.variable == link)
        found = dict.fromkeys([self._geometry.frame, *leaders], ZERO)
        for _ in lines:
            for name, line in lines.items():
                if line.guide in found:
                    found.setdefault(line.block, found[line.guide] + self._slopes[name])
                elif line.block in found:
                    found[line.guide] = found[line.block] - self._slopes[name]
        bare = {link: math.degrees(wrapped(t.offset)) * DEGREE for link, t in turnings.items()}
        return bare | found
