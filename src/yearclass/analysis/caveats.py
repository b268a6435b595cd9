"""What the advice sheet says of doubts that several steps raise. Warnings that share a wording make one line there."""

from yearclass.messages import Message
from yearclass.models.arrays import IntArray

ASSUMED_SIZE = Message(
    "The data say little about the stock's present size. It rests largely on an assumption, and so do the status and "
    "the advice."
)
NARROW_INTERVALS = Message("The stock's size may be less certain than its intervals and the stated risks suggest.")
NO_ASSESSMENT_ERROR = Message(
    "The stated risks leave out the error of the assessment, so the real uncertainty is greater."
)
DOUBTFUL_RECRUITMENT = Message(
    "The link between the spawning stock and its recruitment is in doubt, and so are any reference points and "
    "long-term risks that follow from it."
)
ODD_POINTS = Message(
    "The reference points do not agree with each other or with the stock's history. If one is wrong, the status and "
    "the advice may be too."
)
KIND_TEST = Message("The simulation test of the advice rule leaves out some errors, so its risk may be too low.")
WEAK_TEST = Message("The simulation test of the advice rule is not conclusive, so its risk is only a guide.")


def recruitment_jump(factor: float, recent_years: IntArray) -> Message:
    return Message(
        "The long-term simulations assume {factor:rounded} times the recruitment of {years:spans}. If recent "
        "recruitment lasts, their risks, and any reference points taken from them, are wrong.",
        factor=factor,
        years=recent_years,
    )


def sudden_change(year: int) -> Message:
    return Message(
        "The estimate of the stock or of its fishing mortality changes abruptly in {year}, the least certain year. If "
        "that year's data are at fault, the status and the advice are wrong.",
        year=year,
    )


def by_chance(change: float) -> Message:
    """`change` is a share of the advised catch."""
    return Message(
        "The advice rests on random simulations, and would differ by up to about {change:percent}% if they were "
        "repeated.",
        change=change,
    )
