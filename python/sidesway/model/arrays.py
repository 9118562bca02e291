"""A checked model in the form that the analyses take."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from sidesway.model.curves import Curves
from sidesway.model.kinds import Floats
from sidesway.model.materials import Materials
from sidesway.model.sections import Sections

Indices: TypeAlias = NDArray[np.int64]


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Arrays:
    """Ids resolved to indices and defaults filled in, for n nodes, m members, k loads and q member loads.

    Every array is C-contiguous and read-only.
    """

    plane: bool
    node_ids: tuple[str, ...]
    member_ids: tuple[str, ...]
    sections: Sections  # the table's rows, then what members name from the catalog
    materials: Materials  # likewise

    xyz: Floats  # (n, 3)
    support: (
        Floats  # (n, 6) stiffness in ux uy uz rx ry rz: inf fixed, 0 free; 0 out of a plane frame's plane
    )
    diaphragm: Indices  # (n,) row of the diaphragms table, or -1

    ends: Indices  # (m, 2) nodes i and j
    length: Floats  # (m,), as are those below
    E: Floats
    G: Floats
    fy: Floats  # NaN if absent; a grade's is that for the section's thickness
    fu: Floats  # likewise
    area: Floats  # the section's own, for strength
    A: Floats  # from here to Av_minor, with the member's modifiers
    I: Floats
    I_minor: Floats  # NaN if absent, which only a plane frame allows
    J: Floats  # likewise
    Av: Floats  # inf if absent
    Av_minor: Floats  # likewise
    weight: Floats  # per unit length; NaN if unknown, which only a model with no self-weight allows
    rigid_zones: Floats  # (m, 2)
    L_minor: Floats  # unbraced lengths for the code checks; NaN if absent
    L_b: Floats
    release_axial: NDArray[np.bool_]
    release_torsion: NDArray[np.bool_]
    auxiliary: NDArray[np.bool_]
    tension_only: NDArray[np.bool_]
    no_buckle: NDArray[np.bool_]
    angle: Floats  # degrees; a multiple of 90 in a plane frame
    springs: Floats  # (m, 4) stiffness of end_i, end_j, end_i_minor, end_j_minor: inf rigid, 0 pinned
    connection: Indices  # (m, 4) entry of `curves`, whose initial stiffness is in `springs`; or -1
    curves: Curves
    section: Indices  # (m,) entry of `sections`
    material: Indices  # (m,) entry of `materials`

    case_ids: tuple[str, ...]
    case_kinds: tuple[str, ...]
    load_case: Indices  # (k,)
    load_node: Indices  # (k,)
    load: Floats  # (k, 6) fx fy fz mx my mz
    member_load_case: Indices  # (q,)
    member_load_member: Indices  # (q,)
    member_load: Floats  # (q, 3) wx wy wz where it starts; or the force of a point load
    member_load_end: Floats  # (q, 3) and where it ends
    member_load_span: Floats  # (q, 2) those two places, as fractions of the length: equal for a point load
    self_weight: Floats  # (cases,) the multiplier of the members' weight in each
    combination_ids: tuple[str, ...]
    combination: Floats  # (combinations, cases) factors

    story_ids: tuple[str, ...]
    story_z: Floats  # each listed story's top, ascending

    tolerance: float  # coordinates closer than this are the same
    warnings: tuple[str, ...]
    section_warnings: tuple[str, ...]  # those of them that follow from the members' sections

    @property
    def section_ids(self) -> tuple[str, ...]:
        return self.sections.ids

    @property
    def material_ids(self) -> tuple[str, ...]:
        return self.materials.ids

    def __post_init__(self) -> None:
        for value in vars(self).values():
            if isinstance(value, np.ndarray):
                value.setflags(write=False)


def spans(arrays: Arrays) -> Floats:
    """(members, 3): from end i to end j."""
    return arrays.xyz[arrays.ends[:, 1]] - arrays.xyz[arrays.ends[:, 0]]
