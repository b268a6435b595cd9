"""The settings of the stochastic forecast."""

from yearclass.settings.types import Section


class Simulation(Section):
    f_random_walk: bool = True
    """Under `sam`, F goes on with its random walk, unless `selectivity_years` imposes a selection."""
    modelled_biology: bool = True
    """Under `sam`, the tables that it models are drawn from what it predicts. `false` takes their recent means."""
    exact_interim_catch: bool = False
    """Every replicate takes the interim year's catch, landings or TAC. Otherwise their median does."""
