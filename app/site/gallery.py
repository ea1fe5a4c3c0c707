"""The library's pictures and lessons, made during the build."""

import json

from kinematics.library import catalogue, example

from ..figures.drawing import thumbnail


def gallery() -> bytes:
    entries = []
    for entry in catalogue():
        mechanism = example(entry.name)
        picture = thumbnail(mechanism, (190, 120))
        entries.append(entry._asdict() | {"title": mechanism.name, "picture": picture})
    return json.dumps(entries).encode()
