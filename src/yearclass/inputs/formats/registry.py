"""The formats of other programs. A file that none claims is a workbook, a Lowestoft file or a table."""

from yearclass.inputs.formats.bundle import Format

FORMATS: tuple[Format, ...] = ()
