"""One stock's results, by name."""

from yearclass.analysis.advice.catch_effort import CatchEffortAdvice
from yearclass.analysis.advice.results import Advice, Comparison, Reruns, Sensitivity
from yearclass.analysis.assessment.assessed import stock_as_assessed
from yearclass.analysis.assessment.results import Assessment, Bootstrap, CohortAnalysis, Diagnostics
from yearclass.analysis.data.catch_effort import CatchEffortData
from yearclass.analysis.data.result import StockData
from yearclass.analysis.outlook.equilibrium.result import Equilibrium
from yearclass.analysis.outlook.fleets.result import FleetSimulation
from yearclass.analysis.outlook.forecast.results import Forecast, Hindcast
from yearclass.analysis.outlook.production.result import BiomassFiles, ProductionModels
from yearclass.analysis.risk.closed_loop.results import ClosedLoop
from yearclass.analysis.risk.results import Risk, Simulation, Strategies
from yearclass.inputs.stock import Stock
from yearclass.results.folder import Results
from yearclass.settings.schema import StockSettings
from yearclass.settings.types import StockKind


class StockResults(Results):
    """Each name is short for `load` of its type, and reads its files when it is first used."""

    def settings(self, *steps: str) -> StockSettings:
        """Those that the steps ran with. Any other key raises AttributeError."""
        recorded = {key: value for step in steps for key, value in self.record(step).settings.items()}
        keys = [*recorded, "report"]  # a record from before `report.interval` ran with its default
        return StockSettings.model_validate({"data": {"path": "."}} | recorded).only(keys)

    @property
    def kind(self) -> StockKind:
        if CatchEffortData in self._kept:
            return "catch_and_effort"
        if StockData in self._kept:
            return "catch_at_age"
        return self.record(StockData.folder).settings["data"].get("kind", "catch_at_age")

    @property
    def has_ages(self) -> bool:
        return self.kind == "catch_at_age"

    @property
    def stock(self) -> Stock:
        """As observed."""
        return self.data.stock

    @property
    def assessed_stock(self) -> Stock:
        """With the biology that the assessment estimated, if it estimated any."""
        return stock_as_assessed(self.stock, self.assessment)

    @property
    def data(self) -> StockData:
        return self.load(StockData)

    @property
    def cohort(self) -> CohortAnalysis:
        return self.load(CohortAnalysis)

    @property
    def assessment(self) -> Assessment:
        return self.load(Assessment)

    @property
    def bootstrap(self) -> Bootstrap:
        return self.load(Bootstrap)

    @property
    def diagnostics(self) -> Diagnostics:
        return self.load(Diagnostics)

    @property
    def equilibrium(self) -> Equilibrium:
        return self.load(Equilibrium)

    @property
    def forecast(self) -> Forecast:
        return self.load(Forecast)

    @property
    def hindcast(self) -> Hindcast:
        return self.load(Hindcast)

    @property
    def fleets(self) -> FleetSimulation:
        return self.load(FleetSimulation)

    @property
    def production(self) -> ProductionModels:
        return self.load(ProductionModels)

    @property
    def simulation(self) -> Simulation:
        return self.load(Simulation)

    @property
    def risk(self) -> Risk:
        return self.load(Risk)

    @property
    def advice(self) -> Advice:
        return self.load(Advice)

    @property
    def strategies(self) -> Strategies:
        return self.load(Strategies)

    @property
    def closed_loop(self) -> ClosedLoop:
        return self.load(ClosedLoop)

    @property
    def reruns(self) -> Reruns:
        return self.load(Reruns)

    @property
    def sensitivity(self) -> Sensitivity:
        return self.load(Sensitivity)

    @property
    def comparison(self) -> Comparison:
        return self.load(Comparison)

    # A stock without ages has these three, and `production`.

    @property
    def catch_and_effort(self) -> CatchEffortData:
        return self.load(CatchEffortData)

    @property
    def biomass(self) -> BiomassFiles:
        files = self.production.biomass
        assert files is not None, "the stock has ages"
        return files

    @property
    def catch_effort_advice(self) -> CatchEffortAdvice:
        return self.load(CatchEffortAdvice)
