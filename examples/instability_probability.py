"""The probability that a story buckles elastically under its loads, from a million samples.

python examples/instability_probability.py

The story has three columns on pinned bases, held by two beams on flexible connections, and a leaning column.
The distributions are for illustration. Units are kN and m.
"""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

import sidesway as sw

HEIGHT, SPAN = 4.0, 9.0
I_COLUMN, I_BEAM = 1.1e-4, 5.5e-4
BEAMS = np.array([1, 2, 1, 0])  # at the top of each column
SHARE = np.array([0.1, 0.2, 0.1, 0.6])  # of the story's load

# Each is a mean and a coefficient of variation.
MODULUS = 2e8, 0.05  # lognormal
CONNECTION = 1.5e4, 0.35  # lognormal, in kN m/rad; the story's connections are alike
LOAD = 2400.0, 0.2  # Gumbel


class Estimate(NamedTuple):
    """A probability, and its confidence interval."""

    probability: float
    low: float
    high: float


def lognormal(rng: np.random.Generator, mean: float, variation: float, count: int) -> NDArray[np.float64]:
    """A row a sample."""
    sigma = math.sqrt(math.log1p(variation**2))
    return rng.lognormal(math.log(mean) - sigma**2 / 2, sigma, (count, 1))


def factors(samples: int, seed: int) -> NDArray[np.float64]:
    """The exact buckling factor of each sample, in one call."""
    rng = np.random.default_rng(seed)
    E, R = lognormal(rng, *MODULUS, samples), lognormal(rng, *CONNECTION, samples)
    scale = LOAD[0] * LOAD[1] * math.sqrt(6) / math.pi
    load = rng.gumbel(LOAD[0] - np.euler_gamma * scale, scale, (samples, 1))

    r_beam = sw.end_fixity(R, E * I_BEAM, SPAN)
    restraint = BEAMS * sw.beam_restraint(E * I_BEAM, SPAN, r_beam, r_beam)
    r_upper = sw.end_fixity(restraint, E * I_COLUMN, HEIGHT)
    return sw.story_buckling(E * I_COLUMN, HEIGHT, load * SHARE, 0.0, r_upper).factor


def estimate(count: int, samples: int, confidence: float = 0.95) -> Estimate:
    """With Wilson's score interval, which holds even if the count is 0."""
    p, z2 = count / samples, NormalDist().inv_cdf((1 + confidence) / 2) ** 2
    center = (count + z2 / 2) / (samples + z2)
    half = math.sqrt(z2 * (count * (1 - p) + z2 / 4)) / (samples + z2)
    return Estimate(p, center - half, center + half)


def main(samples: int = 1_000_000, seed: int = 0) -> Estimate:
    """Print the probability that the factor is 1 or less."""
    factor = factors(samples, seed)
    found = estimate(int(np.count_nonzero(factor <= 1)), samples)
    print(f"{samples:,} samples, median factor {np.median(factor):.2f}")
    print(
        f"Probability of instability {found.probability:.2e}, from {found.low:.2e} to {found.high:.2e} at 95 %"
    )
    return found


if __name__ == "__main__":
    main()
