"""Where each step's method comes from, and the steps that a result really drew on."""

from dataclasses import dataclass, replace
from pathlib import Path

from yearclass.audit.provenance import is_raw
from yearclass.results.folder import Results
from yearclass.results.stock import StockResults

_COHORTS = "B. Mesnil, Théorie et pratique de l'analyse de cohortes"
_STRUCTURAL = "B. Mesnil, L'approche structurale en analyse et aménagement de stocks"
_STOCHASTIC = (
    "A. Laurec, A. Fonteneau and C. Champagnat, Étude de la stabilité de modèles stochastiques autorégénérants"
)


@dataclass(frozen=True)
class Method:
    """`equations` are in TeX. `does` replaces what the table of steps says that the step does."""

    source: str
    equations: tuple[str, ...]
    does: str = ""


_BARANOV = r"C_{y,a} = N_{y,a} \frac{F_{y,a}}{Z_{y,a}} \left(1 - e^{-Z_{y,a}}\right), \quad Z = F + M"
_SURVIVAL = r"N_{y+1,a+1} = N_{y,a} \, e^{-Z_{y,a}}"
_POPE = r"\text{Pope's form:} \quad N_{y,a} = N_{y+1,a+1} \, e^{M} + C_{y,a} \, e^{M/2}"
_SSB = r"\text{SSB}_y = \sum_a N_{y,a} \, w_{y,a} \, m_{y,a} \, e^{-p_F F_{y,a} - p_M M_{y,a}}"
_YIELD = r"Y_y = \sum_a C_{y,a} \, w_{y,a}"

# A step need not have an entry.
METHODS: dict[str, Method] = {
    "data": Method("The stock's own files", (_YIELD,)),
    "cohort": Method(
        f"{_COHORTS}, equations 3 to 18",
        (_BARANOV, _SURVIVAL, _POPE, _SSB),
    ),
    "tuning": Method(
        f"{_COHORTS}; XSA is J. G. Shepherd's, and ADAPT S. Gavaris's",
        (r"I_{y,a} = q_a \, N_{y,a} \, \varepsilon_{y,a}", _BARANOV, _SURVIVAL, _POPE, _SSB),
    ),
    "bootstrap": Method(
        "The residual bootstrap",
        (r"\ln I^{\text{*}} = \ln \hat{I} + r^{\text{*}}",),
    ),
    "diagnostics": Method(
        "Mohn's rho, as ICES uses it",
        (r"\rho = \frac{1}{n} \sum_{p=1}^{n} \frac{X_{T-p}^{(p)} - X_{T-p}}{X_{T-p}}",),
    ),
    "equilibrium": Method(
        _STRUCTURAL,
        (r"\frac{Y}{R} = \sum_a e^{-\sum_{i<a} Z_i} \, \frac{F_a}{Z_a} \left(1 - e^{-Z_a}\right) w_a",),
    ),
    "forecast": Method(
        _STRUCTURAL,
        (_SURVIVAL, _BARANOV, _YIELD),
    ),
    "hindcast": Method(
        "The tuning and the forecast, on shortened data",
        (r"e = 100 \left(\frac{X_{\text{forecast}}}{X_{\text{today}}} - 1\right)",),
    ),
    "fleets": Method(
        "A. Fonteneau, Programme de simulation de la pêcherie d'albacores de l'Atlantique",
        (r"F_{g} = q_{g} \, f_{g}, \quad C_{g} = N \frac{F_{g}}{Z} \left(1 - e^{-Z}\right), \quad Z = M + \sum_g F_g",),
    ),
    "production": Method(
        "A. Fonteneau, Le modèle global et la dynamique du listao",
        (r"U = U_0 \left(1 - \frac{m-1}{m} \frac{f}{f_{\text{opt}}}\right)^{1/(m-1)}",),
    ),
    "simulation": Method(
        f"{_STOCHASTIC}; the reference points follow ICES's EqSim",
        (r"R = g(S) \, e^{\sigma \varepsilon - \sigma^2/2}, \quad \sigma = a + b/S",),
    ),
    "risk": Method(
        "ICES practice",
        (r"B_{\text{pa}} = B_{\text{lim}} \, e^{1.645 \sigma}", r"\text{risk} = P(\text{SSB}_{y+1} < B_{\text{lim}})"),
    ),
    "advice": Method(
        f"ICES practice, and {_STRUCTURAL}",
        (r"F = F_{\text{MSY}} \min\left(1, \frac{\text{SSB}}{\text{MSY } B_{\text{trigger}}}\right)", _BARANOV, _YIELD),
    ),
    "strategies": Method(
        "ICES practice",
        (r"\text{Prob1} = \frac{1}{n} \sum_y P(\text{SSB}_y < B_{\text{lim}})",),
    ),
    "closed_loop": Method(
        "ICES WKNSMSE, 2019",
        (_BARANOV, r"\text{Prob3} = \max_y P(\text{SSB}_y < B_{\text{lim}})"),
    ),
    "sensitivity": Method(
        f"{_COHORTS}, Tables 1, 2 and 5",
        (r"\text{change} = 100 \left(\frac{Y_{\text{case}}}{Y} - 1\right)",),
    ),
    "comparison": Method(
        "The previous archive",
        (r"Y_{\text{new}} = Y_{\text{old}} + \sum_k \Delta_k",),
    ),
}

# What differs under the method `sam`. The steps keep their names.
_STATE_SPACE_METHODS = {
    "cohort": Method(
        "",
        (),
        does="Prepares the other methods, which the diagnostics run as cross-checks. The state-space fit takes no "
        "figure from it.",
    ),
    "tuning": Method(
        "A. Nielsen and C. W. Berg, 2014 (Fisheries Research 158), and C. W. Berg and A. Nielsen, 2016 (ICES Journal "
        "of Marine Science 73). These equations are the usual form, which the configuration may vary",
        (
            r"\ln F_{y+1,a} = \ln F_{y,a} + \xi_{y,a}",
            r"\ln N_{y+1,a+1} = \ln N_{y,a} - Z_{y,a} + \eta_{y,a}",
            _BARANOV,
            r"\ln C^{\text{observed}}_{y,a} = \ln C_{y,a} + \varepsilon_{y,a}",
            r"\ln I_{y,a} = \ln q_a + \ln N_{y,a} - t \, Z_{y,a} + \varepsilon_{y,a}",
            _SSB,
        ),
        does="Fits the state-space model by maximum likelihood, with numbers and F integrated out by Laplace's "
        "approximation.",
    ),
    "bootstrap": Method(
        "The delta method",
        (r"X_{5\%} = \hat{X} \, e^{-1.645 \, \sigma}, \quad X_{95\%} = \hat{X} \, e^{1.645 \, \sigma}",),
        does="Takes intervals, and the stocks that the simulations start from, from the fit's covariance. Despite the "
        "step's name, nothing is resampled or fitted again.",
    ),
    "diagnostics": replace(
        METHODS["diagnostics"],
        does="Finds the residuals, and fits again without the last years, without each fleet, from other start values, "
        "to simulated data and by the other methods.",
    ),
    "sensitivity": replace(
        METHODS["sensitivity"],
        source="The fit and the advice, on changed data",
        does="Repeats the advice under errors in M and the catches.",
    ),
}
_METHODS_WITHOUT_AGES = {
    "data": Method("The stock's own files", (r"U_y = C_y / f_y",)),
    "production": Method(
        f"{METHODS['production'].source}; the fit to the catches is that of T. Polacheck, R. Hilborn and A. E. Punt, "
        "1993 (Canadian Journal of Fisheries and Aquatic Sciences 50)",
        (
            *METHODS["production"].equations,
            r"\frac{dB}{dt} = F_{\text{MSY}} \, B \, \frac{m}{m-1} \left(1 - \left(B/K\right)^{m-1}\right) - C",
            r"\ln U_y = \ln q + \ln \overline{B}_y + \varepsilon_y",
        ),
    ),
    "advice": Method(
        "The dynamic production model",
        (r"F = F_{\text{MSY}} \min\left(1, \frac{2B}{B_{\text{MSY}}}\right)", r"C = \min(F \overline{B}, \text{MSY})"),
    ),
}
_NO_COHORT_ANALYSIS = Method(
    "", (), does="Has nothing to do, since the data have gaps that a cohort analysis cannot cross."
)
_EXTERNAL_ERRORS = Method(
    "The other model's standard errors", (), does="Takes the other model's intervals, and draws stocks from them."
)


def methods_of(results: StockResults) -> dict[str, Method]:
    """By step. Only a stock that `sam` assesses keeps its data whole."""
    if not results.has_ages:
        return _METHODS_WITHOUT_AGES
    methods = METHODS | (_STATE_SPACE_METHODS if results.data.extent.whole else {})
    if results.has("bootstrap") and results.bootstrap.facts.source == "external":
        methods["bootstrap"] = _EXTERNAL_ERRORS
    if results.has("cohort") and not results.cohort.was_made:
        methods["cohort"] = _NO_COHORT_ANALYSIS
    return methods


def drew_on(results: Results, step: str) -> set[str]:
    """The steps whose files it read."""
    return {Path(name).parent.name for name in results.record(step).inputs if not is_raw(name)} - {step}


def chain(results: Results, step: str) -> list[str]:
    """The step and all that it rests on, the latest first."""
    sources: dict[str, set[str]] = {}
    pending = [step]
    while pending:
        name = pending.pop()
        if name not in sources:
            sources[name] = drew_on(results, name)
            pending.extend(sources[name])
    return _in_running_order(sources)[::-1]


def _in_running_order(sources: dict[str, set[str]]) -> list[str]:
    """Each step follows its sources. Where that leaves a choice, the order is that of `METHODS`."""
    waiting = [step for step in METHODS if step in sources] + sorted(sources.keys() - METHODS.keys())
    done: list[str] = []
    while waiting:
        ready = [step for step in waiting if sources[step].issubset(done)]
        step = (ready or waiting)[0]  # none is ready only if records were edited into a circle
        waiting.remove(step)
        done.append(step)
    return done
