"""bench/run.py at its quick size. Peers that are not installed are left out; nothing is timed."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

RUN = Path(__file__).resolve().parents[2] / "bench/run.py"
PEERS = {"SPIN": ("spin", 2), "Maude": ("maude", 2), "TChecker": ("tck-reach", 7)}  # and trials


def bench(*arguments, path=None):
    command = [sys.executable, "-B", RUN, "--size=quick", "--repeats=1", "--engine=cpu", *arguments]
    env = {**os.environ, "PATH": path} if path else None
    return subprocess.run(command, env=env, capture_output=True, text=True, check=False)


class Run(unittest.TestCase):
    def with_peer(self, program, says, *arguments):
        """Runs with a stand-in for one peer, and without the others."""
        with tempfile.TemporaryDirectory() as folder:
            peer = Path(folder, program)
            peer.write_text(f"#!/bin/sh\nprintf '{says}'\n")
            peer.chmod(0o755)
            return bench(*arguments, path=folder)

    def test_all_verdicts_agree(self):
        done = bench("--markdown")
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertIn("All verdicts agree", done.stdout)
        for title in ("Fischer, `paper`", "Tickets", "DB", "Fischer, N", "CSMA/CD"):
            verdicts = re.findall(rf"^### {title}.*: (\w+)$", done.stdout, re.MULTILINE)
            self.assertEqual(set(verdicts), {"reachable", "unreachable"}, title)
        for name, (program, trials) in PEERS.items():
            if shutil.which(program):
                self.assertGreaterEqual(done.stdout.count(f"| {name} | 1 |"), trials, name)
            else:
                self.assertIn(f"{name} is left out", done.stdout)

    def test_a_wrong_verdict_fails_and_the_other_trials_go_on(self):
        says = r"REACHABLE true\nRUNNING_TIME_SECONDS 0.1\nSTORED_STATES 5\n"
        done = self.with_peer("tck-reach", says, "csmacd")
        self.assertEqual(done.returncode, 1)
        self.assertIn("TChecker disagrees: reachable, not unreachable", done.stderr)
        self.assertIn("`all_retry`: reachable", done.stdout)
        self.assertNotIn("All verdicts agree", done.stdout)

    def test_a_wrong_count_fails(self):
        done = self.with_peer("maude", r"No solution.\nstates: 1342\n", "tickets")
        self.assertEqual(done.returncode, 1)
        self.assertIn("Maude disagrees: 1342 states, not 1343", done.stderr)

    def test_silence_is_no_verdict(self):
        done = self.with_peer("tck-reach", "", "db")
        self.assertEqual(done.returncode, 1)
        self.assertIn("TChecker gave no verdict", done.stderr)

    def test_bad_usage_names_its_cause(self):
        for argument, cause in (("fisher", "fisher"), ("--circa=absent", "absent")):
            done = bench(argument)
            self.assertEqual(done.returncode, 2)
            self.assertIn(cause, done.stderr)
