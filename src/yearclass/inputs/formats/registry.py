"""The formats of other programs. A file that none claims is a workbook, a Lowestoft file or a table."""

from yearclass.inputs.formats.adapt import ADAPT
from yearclass.inputs.formats.asap.reader import ASAP
from yearclass.inputs.formats.bundle import Format
from yearclass.inputs.formats.ica import ICA
from yearclass.inputs.formats.r_data.reader import R_DATA
from yearclass.inputs.formats.two_box.reader import TWO_BOX

FORMATS: tuple[Format, ...] = (R_DATA, ICA, ASAP, TWO_BOX, ADAPT)
