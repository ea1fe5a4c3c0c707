"""Changes that move nothing, and so leave the sketch, the guess and the inputs as written."""

from collections.abc import Callable
from dataclasses import replace

from kinematics.drafting.draft import Draft
from kinematics.drafting.opening import lay_out
from kinematics.model.model import Model
from kinematics.reading.description import Description, Value


def dimensioned(description: Description) -> Description:
    """With each link that is a list of points as a table, which has a dimension for each length."""
    draft, driving = lay_out(description), description.input
    if driving.position is None:  # or new lengths would move the input that the sketch shows
        model = Model(description)
        driving = replace(driving, position=model.written(model.driver, model.position))
    return replace(draft.start, dimensions=draft.dimensions, links=draft.links, input=driving)


def amended(draft: Draft, edit: Callable[..., object], *arguments: str) -> Description:
    """After an edit that adds or removes a free point, or gives a link other axes."""
    start, before, scope = draft.start, dict(draft.pose), draft.scope()
    edit(draft, *arguments)
    if draft.pose != before and (draft.counts_turns or start.further_inputs):
        return draft.description()  # whose guess has the whole turns that the new phases go with

    def turned(name: str, value: Value) -> Value:
        if not (turn := draft.pose.get(name, 0) - before.get(name, 0)):
            return value
        return draft.tidy(scope.number(value, "angle", name) + turn, "angle")

    driving = start.input
    if driving.driver and driving.position is not None:
        driving = replace(driving, position=turned(driving.driver, driving.position))
    amended = replace(
        draft.parts(),
        input=driving,
        further_inputs=start.further_inputs,
        sketch={point: at for point, at in start.sketch.items() if point in draft.points},
        guess={name: turned(name, value) for name, value in start.guess.items()},
    )
    return replace(amended, dimensions=draft.dimensions_for(amended))
