"""The rule for a member's axes, in arithmetic that serves one member or arrays of them."""

from typing import TypeVar

from sidesway.model.kinds import Floats

_Number = TypeVar("_Number", float, Floats)

# A member is vertical if the sine of its tilt is below this, as in the kernel.
PLUMB = 1e-3


def unturned_axes(
    x: _Number, y: _Number, z: _Number
) -> tuple[tuple[_Number, _Number, _Number], tuple[_Number, _Number, _Number]]:
    """Axes 2 and 3 at an angle of 0, from the unit vector along axis 1."""
    # Axis 3 is square to axis 1 and to Z; or to X, if the member is vertical.
    on_x = 1.0 * (x * x + y * y < PLUMB**2)
    a, b, c = y * (1 - on_x), z * on_x - x * (1 - on_x), -y * on_x
    size = (a * a + b * b + c * c) ** 0.5
    a, b, c = a / size, b / size, c / size
    return (b * z - c * y, c * x - a * z, a * y - b * x), (a, b, c)
