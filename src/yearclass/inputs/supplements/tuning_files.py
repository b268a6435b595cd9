"""What the tuning reads besides the stock's data."""

from dataclasses import dataclass

from yearclass.inputs.sam.read import read_sam
from yearclass.inputs.sam.set_up import SamSetUp
from yearclass.inputs.stock import Stock
from yearclass.inputs.supplements.external import ExternalResults, read_external
from yearclass.notes import Notes
from yearclass.settings.schema import StockSettings


@dataclass(frozen=True)
class TuningFiles:
    """`external` is another model's estimate, if the settings name one. `sam` is the model, under that method."""

    external: ExternalResults | None = None
    sam: SamSetUp | None = None


def read_tuning_files(stock: Stock, settings: StockSettings, notes: Notes) -> TuningFiles:
    return TuningFiles(read_external(stock, settings, notes), read_sam(stock, settings, notes))
