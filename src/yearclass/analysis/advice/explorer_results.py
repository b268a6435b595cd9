"""The columns that the catch explorer's table has for any kind of stock."""

from yearclass.analysis.result import message, text

EXPLORER_FILE = "explorer.csv"
SOURCE = text("source", "Whether the row is a `scenario`, a round `f` or a round `catch`")
SCENARIO = text("scenario", "Its name, if it is one")
STANDING = message("standing", "Against the reference points, in words")
