"""What a year of `models.seasonal` may add to its gears: a response to abundance, and discarding."""

from dataclasses import dataclass

import numpy as np

from yearclass.models.arrays import Array, ratio

_LEAST_ABUNDANCE = 1e-12  # keeps catchability finite as the stock vanishes


@dataclass(frozen=True)
class AbundanceEffect:
    """Multiplies catchability by (`biomass` / B)^`power`, B being the stock's on 1 January (Fonteneau, 3.1.2).

    `power` is `(gear, 1, class)`.
    """

    power: Array
    biomass: Array

    def factor(self, biomass: Array) -> Array:
        abundance = np.maximum(ratio(biomass, self.biomass, 1.0), _LEAST_ABUNDANCE)
        return abundance[..., None, None, None] ** -self.power


@dataclass(frozen=True)
class Disposal:
    """What a gear catches, lands and discards dead for each fish that it kills, `(gear, class)`.

    They are weights, as multiples of the stock's `weights`.
    """

    catch: Array
    landings: Array
    discards: Array
