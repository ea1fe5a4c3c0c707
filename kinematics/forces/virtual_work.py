"""The efforts from influence coefficients alone. Joints do no work, so they need not be known."""

from collections.abc import Iterable

import numpy as np

from kinematics.forces.actions import Action
from kinematics.forces.links import Links, g
from kinematics.model.plane import Numbers


def effort(links: Links, actions: Iterable[Action], driver: str) -> Numbers:
    """What holds these actions in balance: Q + Σ (F · ∂r/∂q + C ∂θ/∂q) = 0."""
    works = (action.work(links, lambda track: track.partial_g[driver]) for action in actions)
    return -sum(works, np.zeros(links.count)) / links.step(driver)


def equivalent_inertia(links: Links) -> Numbers:
    """I = Σ (m |g_G|² + I_G g²)."""
    total = np.zeros(links.count)
    for name, centre in links.centres.items():
        link, (mass, _, inertia) = links[name], links.loading.bodies[name]
        total += mass * abs(link.rate(g, centre) * links.metre) ** 2
        total += inertia * np.ravel(link.angle.g) ** 2
    return total / links.step(links.model.driver) ** 2
