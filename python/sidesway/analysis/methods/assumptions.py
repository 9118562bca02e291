"""What the methods assume. Each check returns a sentence if the frame breaks its assumption."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from sidesway.analysis.cautions import loaded_beam
from sidesway.analysis.methods.subject import ALIKE, Subject
from sidesway.model.kinds import Floats
from sidesway.model.messages import show

Assumption: TypeAlias = Callable[[Subject], str | None]


def stories(frame: Subject) -> str | None:
    """The frame splits into stories that drift independently."""
    column = frame.first(~frame.stories.valid[frame.columns.story] & (frame.P > 0))
    return column and f"assumes independent stories, so column {column} has no K: see its story's notes."


def drift(frame: Subject) -> str | None:
    """Horizontal loads give each story a drift."""
    column = frame.first(np.isnan(frame.lateral.drift) & (frame.P > 0))
    return column and f"needs a drift, but pushing column {column}'s frame one way leaves its ties slack."


def shear_in_each(frame: Subject) -> str | None:
    """A column that does not lean resists its story's drift."""
    steadies = (frame.drift.stiffness > 0)[frame.columns.story] & ~(frame.drift.leaning | frame.on_bracing)
    column = frame.first(steadies & (frame.P > 0) & (frame.lateral.moment.sum(axis=0) <= 0))
    return (
        column and f"assumes that each column resists the drift, but {column} does not, so its K is infinite."
    )


def free_to_sway(frame: Subject) -> str | None:
    """No story is held."""
    column = frame.first(frame.held[frame.columns.story] & (frame.P > 0))
    return column and f"assumes sway, so column {column}, whose story is held by supports, has no K."


def braced(frame: Subject) -> str | None:
    """Every story is braced."""
    column = frame.first(~frame.braced[frame.columns.story] & (frame.P > 0))
    return column and f"assumes a braced frame, so column {column}, whose story sways, has no K."


def unbraced(frame: Subject) -> str | None:
    """No story has bracing."""
    column = frame.first(((frame.stories.bracing > 0) & ~frame.held)[frame.columns.story] & (frame.P > 0))
    return (
        column and f"assumes no bracing, so that of column {column} is left out; a braced story takes K = 1."
    )


def sway_governs(frame: Subject) -> str | None:
    """No column buckles between its ends first."""
    mode = frame.reference
    if mode is not None and mode.kind not in ("sway", "twist"):
        return f"assumes that a story sways first, but the mode is {mode.description}."
    columns = frame.by_story.column[(frame.by_story.column >= 0) & ~frame.held]
    if not len(columns):
        return None
    column = show(frame.member(columns[0]))
    return f"assumes that a story sways first, but column {column} buckles between its ends before its story does."


def no_twist(frame: Subject) -> str | None:
    """Floors move without turning."""
    mode = frame.reference
    twists = mode is not None and mode.kind == "twist"
    return "assumes that floors sway along X or Y, but a floor twists first." if twists else None


def bending_only(frame: Subject) -> str | None:
    """Nothing deforms but what the layout counts."""
    omitted = [clause for clause in frame.omissions if not clause.startswith("twist")]
    return f"assumes that only bending and the stretch of braces count: {omitted[0]}." if omitted else None


def no_leaning(frame: Subject) -> str | None:
    """Each column of a sway story steadies only its own load."""
    story = frame.columns.story
    column = frame.first(frame.leaning & (frame.P > 0) & (frame.stories.valid & ~frame.braced)[story])
    return column and f"assumes no leaning columns, but {column} leans on the others."


def alike_in_story(frame: Subject) -> str | None:
    """A sway story's columns buckle together."""
    ratio = np.where(frame.sways, frame.load_ratio, np.nan)
    return _unlike(frame, ratio, "that a story's columns have the same PL²/EI")


def equal_heights(frame: Subject) -> str | None:
    """A story has one height."""
    return _unlike(frame, np.where(frame.P > 0, frame.columns.L, np.nan), "that a story has one height")


def alike_above_and_below(frame: Subject) -> str | None:
    """The columns at a joint buckle together, and so share its restraint by their stiffness."""
    ratio = np.append(np.nan_to_num(frame.load_ratio), np.inf)
    column = frame.first((ratio[:-1] > ALIKE * ratio[frame.columns.adjoining]).any(axis=0))
    return column and f"assumes the same PL²/EI above and below a joint, but column {column} has more."


def unloaded_beams(frame: Subject) -> str | None:
    """Beams carry no compression."""
    factor = frame.reference.factor if frame.reference else 0.0
    beam = loaded_beam(frame.layout, factor * frame.buckling.compression)
    if beam < 0:
        return None
    return f"assumes no compression in beams, but it softens {show(frame.arrays.member_ids[beam])}."


def rigid_joints(frame: Subject) -> str | None:
    """Connections are rigid or pinned."""
    partial = (frame.beams.r[0] > 0) & (frame.beams.r[0] < 1)
    if not partial.any():
        return None
    beam = show(frame.arrays.member_ids[frame.beams.member[partial.argmax()]])
    return f"assumes rigid connections, but beam {beam} has a spring, which is put in series with it."


def braced_or_not(frame: Subject) -> str | None:
    """A story is either held or wholly free."""
    bracing, story = frame.stories.bracing, frame.columns.story
    partly = ((bracing > 0) & ~frame.held & frame.stories.valid)[story] & (frame.P > 0)
    if column := frame.first(partly & frame.braced[story]):
        return f"assumes that a braced story cannot sway, but the bracing of column {column} is elastic."
    column = frame.first(partly)
    return column and f"assumes no bracing in a sway story, so that of column {column} is left out."


def _unlike(frame: Subject, values: Floats, assumption: str) -> str | None:
    least = np.fmin.reduceat(values, frame.stories.first)[frame.columns.story]
    column = frame.first(values > ALIKE * least)
    return column and f"assumes {assumption}, but column {column} exceeds another by over a quarter."
