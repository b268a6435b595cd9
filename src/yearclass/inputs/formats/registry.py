"""The formats of other programs. A file that none claims is a workbook, a Lowestoft file or a table."""

from yearclass.inputs.formats.bundle import Format
from yearclass.inputs.formats.ica import ICA
from yearclass.inputs.formats.r_data.reader import R_DATA

FORMATS: tuple[Format, ...] = (R_DATA, ICA)
