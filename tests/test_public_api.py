"""What users' programs may rely on. Lines are added to public_api.txt, and never changed."""

import dataclasses
import inspect
from pathlib import Path

import app
import kinematics


def parameters(function):
    signature = inspect.signature(function)
    bare = [p.replace(annotation=p.empty) for p in signature.parameters.values()]
    return str(inspect.Signature(bare))


def surface(name, thing):
    if inspect.ismodule(thing):
        for member in thing.__all__:
            yield from surface(f"{name}.{member}", getattr(thing, member))
    elif inspect.isclass(thing):
        fields = dataclasses.fields(thing) if dataclasses.is_dataclass(thing) else ()
        members = {field.name: None for field in fields} | dict(vars(thing))
        yield name
        for member, value in members.items():
            if not member.startswith("_"):
                yield from surface(f"{name}.{member}", value)
    else:
        yield name + parameters(thing) if inspect.isfunction(thing) else name


def test_the_public_api_is_the_promised_one():
    promised = Path(__file__).with_name("public_api.txt").read_text().splitlines()
    assert sorted([*surface("kinematics", kinematics), *surface("linkage_lab", app)]) == promised


def test_attributes_of_results_and_refusals():
    motion = kinematics.example("four-bar").solve()
    assert {name for name in vars(motion) if name[0] != "_"} == {
        *("input", "reachable", "speed", "acceleration")
    }
    assert vars(kinematics.MechanismError("")) == {"key": (), "line": None}
    assert issubclass(kinematics.MechanismError, ValueError)
