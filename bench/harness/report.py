"""Prints each trial as it ends, and then the targets, for a terminal or as Markdown."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Sequence

from harness.trial import BenchError, Entrant, Result, Results, Target, Trial

NOTHING = "-"


def rounded(value: float) -> str:
    """Three significant digits, or all the whole ones."""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def duration(seconds: float) -> str:
    return f"{rounded(seconds)} s" if seconds >= 1 else f"{rounded(seconds * 1000)} ms"


def scaled(value: float) -> str:
    for factor, prefix in ((1e9, "G"), (1e6, "M"), (1e3, "k")):
        if value >= factor:
            return f"{rounded(value / factor)} {prefix}"
    return rounded(value)


def verdicts_of(trial: Trial) -> str:
    if len(trial.verdicts) == 1:
        return trial.verdicts[0]
    return ", ".join(f"{count:,} {verdict}" for verdict, count in Counter(trial.verdicts).items())


def entrant_row(entrant: Entrant, result: Result | None, first: Result | None) -> list[str]:
    if not result:
        return [entrant.name, NOTHING, f"stopped at {entrant.cap:g} s", *[NOTHING] * 5]
    return [
        entrant.name,
        str(result.runs),
        duration(result.seconds),
        rounded(result.seconds / first.seconds) if first else NOTHING,
        f"{result.answer.count:,}",
        scaled(result.rate),
        f"{result.peak_bytes / 2**20:,.0f} MiB" if result.peak_bytes else NOTHING,
        rounded(result.bytes_each) if result.bytes_each else NOTHING,
    ]


def target_row(target: Target, results: Results) -> list[str]:
    bound = f"{'<=' if target.is_ceiling else '>='} {target.bound:g}"
    figure = target.measure(results)
    if figure is None:
        return [target.title, bound, NOTHING, "not measured"]
    return [target.title, bound, rounded(figure), "met" if target.is_met(figure) else "missed"]


class Report:
    def __init__(self, is_markdown: bool) -> None:
        self.is_markdown = is_markdown
        self.targets: list[list[str]] = []
        self.controls = 0
        self.faults = 0

    def table(self, title: str, rows: Sequence[Sequence[str]]) -> None:
        """The first row is the head. The first column is set left, and the others right."""
        if self.is_markdown:
            rule = ["---", *["--:"] * (len(rows[0]) - 1)]
            lines = [f"| {' | '.join(row)} |" for row in (rows[0], rule, *rows[1:])]
            print("", f"### {title}", "", *lines, sep="\n", flush=True)
            return
        first, *widths = (max(map(len, column)) for column in zip(*rows))
        lines = [
            "  ".join(["", name.ljust(first), *map(str.rjust, cells, widths)])
            for name, *cells in rows
        ]
        print("", title, *lines, sep="\n", flush=True)

    def begin(self, setting: Sequence[str]) -> None:
        print(*(f"- {line}" for line in setting), sep="\n", flush=True)

    def trial(self, trial: Trial, results: Results) -> None:
        self.targets += [target_row(target, results) for target in trial.targets]
        if not results:
            return
        units = f"{trial.unit.capitalize()}s"
        head = [
            "Tool",
            "Runs",
            "Median",
            "Ratio",
            units,
            f"{units}/s",
            "Peak",
            f"Bytes/{trial.unit}",
        ]
        first = results[trial.entrants[0].name]
        rows = [entrant_row(entrant, results[entrant.name], first) for entrant in trial.entrants]
        verdicts = verdicts_of(trial)
        self.table(f"{trial.title}: {verdicts}" if verdicts else trial.title, [head, *rows])

    def control(self, trial: Trial, results: Results) -> None:
        self.controls += bool(results)

    def fault(self, title: str, error: BenchError) -> None:
        self.faults += 1
        print(f"\nerror: {title}: {error}", file=sys.stderr, flush=True)

    def end(self) -> None:
        if self.targets:
            self.table("Targets", [["Figure", "Target", "Measured", "Outcome"], *self.targets])
        if self.faults:
            print(f"\nFAILED: {self.faults} of the trials went wrong; see the errors above.")
        elif self.controls:
            print(f"\nAll verdicts agree, as do those of {self.controls} small control trials.")
        else:
            print("\nAll verdicts agree.")
