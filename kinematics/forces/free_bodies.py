"""All that acts on each link, as a free-body diagram shows it."""

import numpy as np

from kinematics.forces.actions import Action
from kinematics.forces.results import Analysis, Forces, analysis_of, value_of
from kinematics.model.plane import Numbers
from kinematics.motion import batch_of


def free_bodies(found: Forces) -> dict[str, list[Action]]:
    """For each link, the frame first. With its inertia, a moving link's actions sum to nothing.

    Values have the shape of the motion's, and are NaN or infinite as those of `Forces` are.
    """
    analysis = analysis_of(found)
    with np.errstate(all="ignore"):
        equilibrium = analysis.equilibrium
    alike: dict[object, list[Action]] = {}
    for column in equilibrium.columns:
        for action in column:
            alike.setdefault(_identity(action), []).append(action)
    bodies: dict[str, list[Action]] = {link: [] for link in analysis.links.geometry.shapes}
    reactions = (_reaction(found, parts) for parts in alike.values())
    known = (_known(found, index, action) for index, action in enumerate(equilibrium.known))
    for action in (*reactions, *known):
        bodies[action.link].append(action._replace(at=batch_of(found.motion).shaped(action.at)))
    return bodies


def _identity(action: Action) -> tuple[object, ...]:
    return action.kind, action.name, action.link, action.source, action.run


def _reaction(found: Forces, parts: list[Action]) -> Action:
    identity = _identity(parts[0])

    def total(part: str) -> Numbers:
        def share(action: Action) -> Numbers:
            return getattr(action, part) if _identity(action) == identity else None

        if all(share(action) is None for action in parts):
            return None
        return value_of(found, lambda analysis: analysis.equilibrium.total(share), of_joints=True)

    effort = found.efforts[parts[0].name] if parts[0].kind == "effort" else None
    if effort is not None and parts[0].couple is not None:  # which a change point leaves exact
        return parts[0].times(effort)
    return parts[0]._replace(force=total("force"), couple=total("couple"))


def _known(found: Forces, index: int, action: Action) -> Action:
    def value(part: str) -> Numbers:
        def quantity(analysis: Analysis) -> Numbers:
            return getattr([*analysis.applied, *analysis.inertial][index], part)

        return None if getattr(action, part) is None else value_of(found, quantity)

    return action._replace(force=value("force"), couple=value("couple"))
