"""How a figure is to be shown."""

from dataclasses import dataclass, field

from kinematics.mechanism import Mechanism

from .annotations import Annotation
from .view import Zoom


@dataclass(frozen=True)
class Look:
    overlays: tuple[str, ...] = ("paths", "labels")
    centrode: str = ""  # the link whose centrodes are shown
    reach: str = ""  # the point whose region is shown, where there are two inputs
    ghosts: tuple[Mechanism, ...] = ()
    annotations: tuple[Annotation, ...] = ()
    short: bool = False  # θ₂ for θ₁₂
    loop: int = 0  # the one that a polygon shows alone, counted from 1
    force_unit: str = "N"
    static: bool = False  # whether the free bodies are shown without inertia
    zoom: Zoom = field(default_factory=Zoom)
    fitted_to: Mechanism | None = None  # whose view is kept, while an input is dragged
    pose_only: bool = False  # whether the view holds only the pose, and not the whole cycle
    titled: bool = True  # a file has its title in the picture, and the page has it in a bar
    pointable: bool = False  # whether the scene says what each vector is
