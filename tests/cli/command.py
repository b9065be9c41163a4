"""Runs the command that $CIRCA names, as a user would."""

import contextlib
import fcntl
import json
import os
import pty
import select
import struct
import subprocess
import tempfile
import termios
import time
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
CIRCA = Path(os.environ.get("CIRCA", ROOT / "build" / "circa")).resolve()
CONFORMANCE = ROOT / "tests" / "conformance"
DB = CONFORMANCE / "db.tmsr"
FISCHER = CONFORMANCE / "fischer.tmsr"

COUNT = ("check", FISCHER, "--set", "N=2", "--abstraction", "paper", "--exhaustive")
COUNTED_STATES = 49242

# Reaches `entered` at once, and cannot decide `collision` in any time that a test would wait.
LONG_CHECK = ("check", FISCHER, "--set", "N=7", "--abstraction", "paper", "--threads", "1")

PATIENCE = 120  # seconds after which a run counts as hung


def environment(changes=None):
    usual = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    return {**usual, "TERM": "xterm", **{k: str(v) for k, v in (changes or {}).items()}}


def verdicts(report):
    return {goal["name"]: goal["verdict"] for goal in report["goals"]}


class Terminal:
    """A pseudo-terminal, and what has been written to it."""

    def __init__(self, columns):
        self.screen, self.device = pty.openpty()
        fcntl.ioctl(self.device, termios.TIOCSWINSZ, struct.pack("HHHH", 24, columns, 0, 0))
        self.written = b""

    def read(self, seconds):
        if not select.select([self.screen], [], [], seconds)[0]:
            return False
        self.written += os.read(self.screen, 1 << 16)
        return True

    def wait_for(self, text):
        deadline = time.monotonic() + PATIENCE
        while text.encode() not in self.written:
            assert time.monotonic() < deadline, f"no {text!r} in {self.written!r}"
            self.read(1)

    def text(self):
        while self.read(0.05):
            pass
        return self.written.decode()

    def close(self):
        os.close(self.screen)
        os.close(self.device)


class CommandTest(unittest.TestCase):
    def setUp(self):
        stack = contextlib.ExitStack()
        self.addCleanup(stack.close)
        self.stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))

    def write(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return path

    def terminal(self, columns=80):
        return self.stack.enter_context(contextlib.closing(Terminal(columns)))

    def start(self, *arguments, env=None, **settings):
        streams = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        process = subprocess.Popen(
            [CIRCA, *arguments],
            env=environment(env),
            cwd=self.folder,
            encoding="utf-8",
            errors="surrogateescape",
            **{**streams, **settings},
        )
        self.stack.enter_context(process)
        self.stack.callback(process.kill)
        return process

    def finish(self, process, status, text=None):
        out, err = process.communicate(text, timeout=PATIENCE)
        self.assertEqual(process.returncode, status, f"{process.args}\n{out}\n{err}")
        return subprocess.CompletedProcess(process.args, status, out, err)

    def circa(self, *arguments, status=0, text=None, **settings):
        """Runs to the end, with `text` on standard input, and checks the exit status."""
        return self.finish(self.start(*arguments, **settings), status, text)

    def json(self, *arguments, **settings):
        report = json.loads(self.circa(*arguments, "--json", **settings).stdout.encode())
        self.assertIsInstance(report, dict)
        return report

    def refused(self, *arguments, says, status=2, **settings):
        """Checks a failure both as text and as JSON."""
        run = self.circa(*arguments, status=status, **settings)
        self.assertEqual(run.stdout, "")
        self.assertIn(says, run.stderr)
        error = self.json(*arguments, status=status, **settings)["error"]
        self.assertEqual(error["status"], status)
        self.assertIn(says, error["message"])

    def without_opencl(self):
        (self.folder / "vendors").mkdir(exist_ok=True)
        return {"OCL_ICD_VENDORS": self.folder / "vendors", "OCL_ICD_FILENAMES": ""}
