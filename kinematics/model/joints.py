"""What holds two links together."""

from typing import NamedTuple


class Joint(NamedTuple):
    """A pin, or a slider whose first link is the guide. `points` are where it meets each link."""

    name: str
    links: tuple[str, str]
    points: tuple[str, str]
    slides: bool = False

    def reversed(self) -> "Joint":
        return self._replace(links=self.links[::-1], points=self.points[::-1])
