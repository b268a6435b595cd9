"""The reference points that a whole run would give for a changed assessment."""

from yearclass.analysis.assessment.results import Bootstrap
from yearclass.analysis.outlook.equilibrium.per_recruit import PerRecruit
from yearclass.analysis.outlook.stock_recruit import Recruits
from yearclass.analysis.risk.long_term.experiment import Experiment, set_up_experiment
from yearclass.analysis.risk.long_term.search import PointSearch
from yearclass.analysis.risk.points.simulated import Simulated
from yearclass.analysis.risk.reference_points import biomass_points, choose_reference_points, terminal_errors
from yearclass.analysis.risk.results import Simulation
from yearclass.inputs.stock import Stock
from yearclass.messages import Message
from yearclass.models.cohort import Population
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings


class CasePoints:
    """`stock` and `population` are as assessed. The bootstrap is not repeated, so its errors set every Bpa."""

    def __init__(
        self,
        stock: Stock,
        population: Population,
        bootstrap: Bootstrap,
        simulation: Simulation,
        settings: StockSettings,
    ) -> None:
        self._settings = settings
        self._errors = terminal_errors(bootstrap)
        self._simulated = Simulated.of(simulation)
        self._search: PointSearch | None = None

        given = settings.reference_points
        advises_at_derived_fpa = settings.advice.rule == "precautionary" and not isinstance(given.fpa, float)
        if isinstance(given.fmsy, float) and not advises_at_derived_fpa:
            return
        assessed = self._experiment(*self._curves_and_recruits(stock, population), population)
        if isinstance(assessed, Experiment):
            needs_limits = advises_at_derived_fpa or given.fmsy not in (None, "simulation")
            self._search = PointSearch(assessed, self._simulated, settings.risk, needs_limits)

    @property
    def are_simulated(self) -> bool:
        """Whether Fmsy or the advice rests on the long-term simulation, which each case then repeats."""
        return self._search is not None

    def of(self, stock: Stock, population: Population) -> dict[str, float]:
        """Only those that the advice uses are sure to be the case's own."""
        curves, recruits = self._curves_and_recruits(stock, population)
        simulated = self._simulated
        if self._search:
            changed = self._experiment(curves, recruits, population)
            simulated = self._search.points_of(changed) if isinstance(changed, Experiment) else Simulated({}, changed)
        given = self._settings.reference_points
        chosen = choose_reference_points(curves, recruits, self._errors, simulated, given, Notes())
        return {name: point.value for name, point in chosen.items()}

    def _curves_and_recruits(self, stock: Stock, population: Population) -> tuple[PerRecruit, Recruits]:
        curves = PerRecruit(stock, population.f, self._settings.equilibrium, Notes())
        return curves, Recruits(stock, population, self._settings.stock_recruit)

    def _experiment(self, curves: PerRecruit, recruits: Recruits, population: Population) -> Experiment | Message:
        settings = self._settings
        points = biomass_points(curves, recruits, self._errors, settings.reference_points)
        return set_up_experiment(curves.stock, population.f, curves, recruits, points, settings.long_term, Notes())
