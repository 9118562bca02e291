"""Warnings about what is valid but is more often a slip than a choice."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from sidesway import _core
from sidesway.model.arrays import Indices
from sidesway.model.kinds import Floats
from sidesway.model.messages import listing, more, show


def load_warnings(cases: Sequence[str], combined: Sequence[str]) -> Iterator[str]:
    """Warn of loads that never act, given every case and those that the combinations name."""
    if not cases:
        yield "The model has no loads."
    used = set(combined or cases)
    if unused := [case for case in cases if case not in used]:
        yield f"{_subject('Load case', unused)} in no combination, and so left out."


def geometry_warnings(
    node_ids: Sequence[str],
    member_ids: Sequence[str],
    xyz: Floats,
    ends: Indices,
    auxiliary: NDArray[np.bool_],
    tolerance: float,
) -> Iterator[str]:
    """Warn of parts that look joined but are not. Auxiliary members, such as a wall's arms, may lie along others."""
    loose, twin_members, twin_nodes, (contacts, node, member) = _core.find_slips(
        xyz, ends, auxiliary, tolerance
    )
    if loose:
        yield f"{_subject('Node', [node_ids[node] for node in loose])} on no member."
    if twin_members[0]:
        yield f"Members {_twins(member_ids, *twin_members)} join the same two nodes."
    if twin_nodes[0]:
        yield f"Nodes {_twins(node_ids, *twin_nodes)} are at the same point but are not joined."
    if contacts:
        yield (
            f"Node {show(node_ids[node])} lies on member {show(member_ids[member])} but is not joined "
            f"to it{more(contacts - 1)}. To join them, split the member there."
        )


def _subject(noun: str, ids: Sequence[str]) -> str:
    return f"{noun} {listing(ids)} is" if len(ids) == 1 else f"{noun}s {listing(ids)} are"


def _twins(ids: Sequence[str], count: int, first: int, second: int) -> str:
    return f"{show(ids[first])} and {show(ids[second])}{more(count - 1)}"
