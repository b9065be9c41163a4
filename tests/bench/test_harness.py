"""How the benchmark repeats, stops and judges runs."""

import shutil
import sys
import tempfile
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "bench"))

from harness.measure import interleave, run_trial, summarise
from harness.report import entrant_row, target_row
from harness.tools import read_spin
from harness.trial import Answer, BenchError, Entrant, Result, Target, Trial, faster, higher_rate

SHELL = shutil.which("sh")


def entrant(name, *scripts, **more):
    commands = [[SHELL, "-c", script] for script in scripts]
    return Entrant(name, commands, lambda text: Answer((text.strip(),), 5), **more)


def result(count, seconds, peak_bytes=None):
    return Result(Answer((), count), seconds, peak_bytes, runs=1)


class Runs(unittest.TestCase):
    def test_entrants_take_turns_after_warming(self):
        with tempfile.NamedTemporaryFile("r") as log:
            warmed = entrant("a", f"printf a >>'{log.name}'; echo yes", needs_warming=True)
            plain = entrant("b", f"printf b >>'{log.name}'; echo yes")
            results = run_trial(Trial("", [warmed, plain], ("yes",)), repeats=3)
            self.assertEqual(log.read(), "a" + "ab" * 3)
        self.assertEqual([results[name].runs for name in "ab"], [3, 3])

    def test_few_turns_are_spread_among_many(self):
        self.assertEqual("".join(interleave({"a": 8, "b": 2})), "aabaaaabaa")

    def test_a_run_of_several_commands_checks_each(self):
        both = entrant("a", "echo yes", "echo no")
        self.assertEqual(run_trial(Trial("", [both], ("yes", "no")), 1)["a"].answer.count, 10)
        for verdicts, says in ((("yes", "yes"), "in case 2"), (("yes",), "2 verdicts")):
            with self.assertRaisesRegex(BenchError, says):
                run_trial(Trial("", [both], verdicts), 1)

    def test_a_failed_process_has_no_verdict(self):
        with self.assertRaisesRegex(BenchError, "status 3"):
            run_trial(Trial("", [entrant("a", "echo yes; exit 3")], ("yes",)), 1)

    def test_a_stopped_process_is_shown_as_such(self):
        endless = entrant("a", "exec sleep 1000", cap=0.05)
        self.assertEqual(run_trial(Trial("", [endless], ("yes",))), {"a": None})
        self.assertIn("stopped at 0.05 s", entrant_row(endless, None, None))

    def test_a_search_that_spin_cut_short_has_no_verdict(self):
        summary = "depth reached 9, errors: 0\n 1.1e+08 states, stored\n"
        self.assertEqual(read_spin(summary), Answer(("unreachable",), 110_000_000))
        with self.assertRaises(ValueError):
            read_spin("error: max search depth too small\n" + summary)


class Figures(unittest.TestCase):
    def test_they_are_medians(self):
        middle = summarise([result(10, 9, 100), result(10, 1, 300), result(10, 2, 200)])
        self.assertEqual((middle.seconds, middle.rate, middle.bytes_each), (2, 5, 20))

    def test_targets_are_met_missed_or_not_measured(self):
        results = {"ours": result(100, 2, 4000), "theirs": result(50, 10), "stopped": None}
        memory = Target("", ["ours"], lambda run: run.bytes_each, 32, is_ceiling=True)
        for target, outcome in (
            (faster("", "ours", "theirs", 5), ["5.00", "met"]),
            (faster("", "theirs", "ours", 1), ["0.200", "missed"]),
            (higher_rate("", "ours", "theirs", 20), ["10.0", "missed"]),
            (memory, ["40.0", "missed"]),
            (faster("", "ours", "stopped", 1), ["-", "not measured"]),
            (faster("", "ours", "absent", 1), ["-", "not measured"]),
        ):
            self.assertEqual(target_row(target, results)[2:], outcome)
