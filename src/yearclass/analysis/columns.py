"""Units and columns that many results share."""

from yearclass.analysis.result import integer, number, text

TONNES = "t"
THOUSANDS = "thousands"
KG = "kg"
PER_YEAR = "per year"
PER_CENT = "%"

YEAR = integer("year", "Calendar year")
AGE = integer("age", "Age in years")
FLEET = text("fleet", "The fleet's name")
GEAR = text("gear", "The gear's name")
MULTIPLIER = number("multiplier", "Multiple of today's F")
FBAR = number("fbar", "Mean F", PER_YEAR)
SSB = number("ssb", "Spawning biomass", TONNES)
TSB = number("tsb", "Total biomass", TONNES)
RECRUITMENT = number("recruitment", "Fish of the first age", THOUSANDS)
CATCH = number("catch", "Catch", TONNES)
LANDINGS = number("landings", "Landings", TONNES)
DISCARDS = number("discards", "Discards", TONNES)
RISK = number("probability_below_blim", "Share of the futures with SSB below Blim")
REASON = text("reason", "Why, where the status needs one")
FIT_STATUS = text("status", "`converged`, `not_converged` or `not_applicable`")
ITERATIONS = integer("iterations", "Iterations of the fit", gaps=True)
YEARLY_ESTIMATES = (YEAR, RECRUITMENT, SSB, FBAR, TSB)

# The fields of `models.dynamics.Biology`, in their order.
BIOLOGY = (
    number("natural_mortality", "M", PER_YEAR),
    number("maturity", "Share mature"),
    number("stock_weights", "Mean weight in the stock", KG),
    number("catch_weights", "Mean weight in the catch", KG),
    number("landed_share", "Landed share of the catch in numbers"),
    number("landings_weights", "Mean weight in the landings", KG),
    number("discards_weights", "Mean weight in the discards", KG),
    number("f_before_spawning", "Share of F before spawning"),
    number("m_before_spawning", "Share of M before spawning"),
    number("season_start", "Start of the fishing season, as a share of the year"),
    number("season_end", "Its end"),
)
