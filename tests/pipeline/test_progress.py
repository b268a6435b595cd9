"""What a run shows while it works."""

import contextlib
import io
import sys
from types import SimpleNamespace
from unittest import mock

import pytest
import steady_stock
from support import example_project

from yearclass.errors import InputError
from yearclass.files import write_text
from yearclass.pipeline.failures import log_file, record_failure
from yearclass.pipeline.jobs import Job
from yearclass.pipeline.plan import Plan
from yearclass.pipeline.watch import Watch
from yearclass.progress import Display, display, plain_line
from yearclass.settings.project import load_project
from yearclass.terminal import printable

NO_POOL = SimpleNamespace(jobs=[])


def end(*steps):
    for step in steps:
        write_text(log_file(step, "fish"), f"found by {step}\n")


def test_lines_are_numbered_in_the_order_that_jobs_end(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(example_project(tmp_path))
    end("forecast")  # in an earlier run
    plan = Plan(load_project())
    watch = Watch(plan, plan.due("risk"), "risk", NO_POOL)
    for steps in (("data", "cohort", "tuning"), ("equilibrium",), (), ("bootstrap",)):
        end(*steps)
        watch.update(Display())
    record_failure("simulation", "fish", InputError("Bad."))
    end("simulation")
    watch.update(Display())
    assert capsys.readouterr().out.splitlines() == [
        "[1/8] fish data: found by data",
        "[2/8] fish cohort: found by cohort",
        "[3/8] fish tuning: found by tuning",
        "[4/8] fish equilibrium: found by equilibrium",
        "[5/8] fish bootstrap: found by bootstrap",
        "[6/8] fish simulation: failed",
    ]


def test_a_forced_job_counts_with_all_that_follows_it(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(example_project(tmp_path))
    with Watch(Plan(load_project()), [], "tuning", NO_POOL).showing(live=False):
        end("cohort", "tuning")
    assert [line[:5] for line in capsys.readouterr().out.splitlines()] == ["[1/2]", "[2/2]"]


def test_the_closed_loops_bar_waits_for_the_earlier_steps_and_follows_its_parts(tmp_path, monkeypatch):
    monkeypatch.chdir(steady_stock.project(tmp_path, closed_loop={"estimator": "perfect", "years": 3}))
    write_text(tmp_path / "config/config.yaml", "simulation_jobs: 2")
    plan, screen, loop = Plan(load_project()), mock.Mock(), Job("closed_loop", "fish")
    first, *others = plan.parts(loop)
    write_text(first.file, "left by a killed run")
    watch = Watch(plan, [Job("advice", "fish"), loop], "closed_loop", NO_POOL)
    watch.update(screen)
    assert not screen.bar.called
    end("advice")
    watch.update(screen)
    name, total, done = screen.bar.call_args.args
    assert name == "fish closed loop"
    assert 0 < done < total
    for part in others:
        write_text(part.file, "done")
    watch.update(screen)
    assert screen.bar.return_value.advance.call_args.args == (pytest.approx(total - done),)


class Terminal(io.TextIOWrapper):
    def isatty(self):
        return True


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "ascii"])
@pytest.mark.parametrize("columns", ["100", "12"])
def test_the_display_suits_any_terminal(encoding, columns, monkeypatch):
    for name, value in {"TERM": "xterm", "COLUMNS": columns}.items():
        monkeypatch.setenv(name, value)
    with contextlib.redirect_stdout(Terminal(io.BytesIO(), encoding)):
        with display() as screen:
            screen.count(3, 21, ["fish bootstrap", "fish forecast"])
            screen.bar("fish closed loop", 10).advance(5)
            screen.line("[3/21] マイワシ [bold]: \N{MINUS SIGN}0.2")
        sys.stdout.flush()
        shown = sys.stdout.buffer.getvalue().decode(encoding)
    assert ("マイワシ [bold]: \N{MINUS SIGN}0.2" if encoding == "utf-8" else "???? [bold]: -0.2") in shown
    if columns == "100":
        for expected in ("3/21", "fish bootstrap, fish forecast", "fish closed loop", "50%", "left"):
            assert expected in shown


def test_a_sign_is_kept_where_the_encoding_has_it():
    text = "\N{LESS-THAN OR EQUAL TO} 2 \N{MULTIPLICATION SIGN} 3\N{NO-BREAK SPACE}000"
    assert printable(text, "cp1252") == "<= 2 \N{MULTIPLICATION SIGN} 3 000"


def test_the_progress_line():
    assert plain_line("closed loop", 0.25, 610) == "closed loop [#####---------------] 25%, about 10 min left"
