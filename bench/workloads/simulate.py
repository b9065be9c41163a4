"""The Monte Carlo of `circa prob`, whose interval has to hold the exact chance on every engine."""

import json
from collections.abc import Iterator
from fractions import Fraction

from harness.tools import CPU, CUDA, ONE_THREAD, OPENCL, Tools
from harness.trial import Answer, Size, Trial

ROUNDS_TO_PLAY = {Size.QUICK: 10**5, Size.BASE: 10**8, Size.TENFOLD: 10**9}
RULES = {"one round": (1, 1), "25 of 100 rounds": (100, 25)}
AGREES = "agrees with the exact chance"


def read_simulation(output: str) -> Answer:
    report = json.loads(output)
    run = report["simulated"]
    agrees = run["low"] <= Fraction(report["probability"]) <= run["high"]
    return Answer((AGREES if agrees else "misses it",), run["samples"], run["seconds"])


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    variants = [CPU, CUDA] if size is Size.TENFOLD else [CPU, ONE_THREAD, OPENCL, CUDA]
    for name, (rounds, need) in RULES.items():
        samples = ROUNDS_TO_PLAY[size] // rounds
        command = ["prob", "--bound=4", "--excess=3/4", f"--rounds={rounds}", f"--need={need}"]
        entrants = tools.engines(variants, [[*command, f"--simulate={samples}"]], read_simulation)
        yield Trial(f"Simulation, {name}", entrants, (AGREES,), count=samples, unit="sample")
