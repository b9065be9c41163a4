"""circa prob"""

import signal
from fractions import Fraction
from math import comb
from xml.etree import ElementTree

from command import CommandTest

LIGHT = 299792458
PAPER = "--bound 4 --excess 3/4"
DESIGN = "--bound 4 --excess 1/4 --honest-excess -1/4"


def tail(chance, rounds, need):
    terms = range(need, rounds + 1)
    return sum(comb(rounds, k) * chance**k * (1 - chance) ** (rounds - k) for k in terms)


class ProbTest(CommandTest):
    def prob(self, line, **settings):
        return self.json("prob", *line.split(), **settings)

    def text(self, line, **settings):
        return self.circa("prob", *line.split(), **settings).stdout


class Exact(ProbTest):
    def test_one_round(self):
        for excess, chance in {
            "0.1": "1/2",
            "3/4": "1/4",
            "1": "0",
            "-1/4": "3/4",
            "-4": "1",
        }.items():
            self.assertEqual(self.prob(f"--bound 4 --excess {excess}")["probability"], chance)
        self.assertEqual(self.prob(f"{PAPER} --window 1")["probability"], "1/8")
        self.assertEqual(self.prob("--bound 4 --distance 3.75 --same-tick")["probability"], "1/4")
        peak = self.prob(PAPER)["measured"]["corners"][3]
        self.assertEqual(peak, {"at": "5", "density": "1", "distribution": "3/4"})

    def test_rounds(self):
        self.assertEqual(self.prob(f"{PAPER} --rounds 3")["probability"], "1/64")
        self.assertEqual(self.prob(f"{PAPER} --rounds 2 --mean")["probability"], "1/8")
        found = self.prob(f"{PAPER} --rounds 500 --need 140")["probability"]
        self.assertEqual(found, str(tail(Fraction(1, 4), 500, 140)))

    def test_text_rounds_and_abbreviates(self):
        self.assertIn("1/4 = 0.25\n", self.text(PAPER))
        self.assertIn("1/3 ≈ 0.333333\n", self.text("--bound 4 --excess 2/3"))
        tiny = "≈ 8.70981e-603, exactly 1 / 114813…029376 (603 digits)"
        self.assertIn(tiny, self.text(f"{PAPER} --rounds 1000"))
        self.assertIn("≈ 1 - 3.2072e-13,", self.text(f"{PAPER} --rounds 100 --need 1"))

    def test_units(self):
        report = self.prob("--clock 24MHz --bound 25m --excess 300cm")
        self.assertEqual(Fraction(report["bound"]), Fraction(2 * 25 * 24_000_000, LIGHT))
        self.assertEqual(report["metres"], "28")
        timed = self.prob("--clock 0.025GHz --bound 4ticks --excess 30ns")
        self.assertEqual(timed["probability"], "1/4")
        self.assertIn("6.24568 m", self.text(f"{PAPER} --clock 2.4e7"))


class Design(ProbTest):
    def test_found(self):
        report = self.prob(f"{DESIGN} --false-accept 1e-6 --false-reject 0.1%")
        design = report["design"]
        rule = design["rounds"], design["need"]
        self.assertEqual((report["rounds"], report["need"]), rule)
        self.assertEqual(design["false_accept"], str(tail(Fraction(1, 2), *rule)))
        self.assertEqual(design["false_reject"], str(1 - tail(Fraction(3, 4), *rule)))
        self.assertLessEqual(Fraction(design["false_accept"]), Fraction(1, 10**6))
        self.assertLessEqual(Fraction(design["false_reject"]), Fraction(1, 1000))

    def test_none_is_an_answer_and_too_many_is_not(self):
        line = "--bound 4 --excess 1/4 --false-accept 2^-128 --false-reject 0.01 --honest-excess"
        self.assertEqual(self.prob(f"{line} 0")["design"]["outcome"], "impossible")
        design = self.prob(f"{line} -0.01", status=3)["design"]
        self.assertEqual((design["outcome"], design["more_than"]), ("unknown", 10000))


class Simulation(ProbTest):
    def test_one_seed_gives_one_result_everywhere(self):
        # It takes several launches.
        line = f"{PAPER} --rounds 100 --need 25 --simulate 2e5"
        ways = "--threads 1", "--threads 3", "--engine opencl", "--seed 2"
        *same, other = (self.prob(f"{line} {way}")["simulated"] for way in ways)
        self.assertEqual(len({(run["estimate"], run["low"], run["high"]) for run in same}), 1)
        self.assertEqual(same[2]["engine"], "opencl")
        self.assertNotEqual(other["accepted"], same[0]["accepted"])
        self.assertTrue(same[0]["low"] < tail(Fraction(1, 4), 100, 25) < same[0]["high"])

    def test_a_missing_engine_is_an_error(self):
        line = f"{PAPER} --simulate 10 --engine opencl".split()
        self.refused("prob", *line, says="missing", status=4, env=self.without_opencl())

    def test_ctrl_c_keeps_the_samples_so_far(self):
        terminal = self.terminal()
        process = self.start("prob", *PAPER.split(), "--simulate=1e18", stderr=terminal.device)
        terminal.wait_for("%")
        process.send_signal(signal.SIGINT)
        self.assertRegex(
            self.finish(process, 3).stdout, r"(?s)1/4 = .*Simulated +0\.2.*interrupted"
        )

    def test_the_timeout_stops_exact_work_too(self):
        report = self.prob(
            "--bound 4.6 --excess 0.31 --rounds 5000 --mean --timeout 0.01", status=3
        )
        self.assertIsNone(report["probability"])
        self.assertIn("time limit", report["reason"])


class Nonsense(ProbTest):
    def test_it_is_refused_with_the_cause(self):
        rates = "--false-accept 1e-6 --false-reject"
        for line, says in {
            "--excess 1": "give --bound",
            "--bound 4": "give either --excess",
            "--bound -1 --excess 2": "cannot be negative",
            "--bound 4 --excess -4.5": "makes the round trip negative",
            "--bound 4 --excess 0,75": "has a comma",
            "--bound 4 --excess 1/0": "divides by zero",
            "--bound 4 --excess 3m": "needs the verifier's clock",
            "--bound 4 --excess 3ft --clock 1MHz": "(km, m, cm, mm)",
            "--bound 4 --excess 1e-31": "at most 10^30",
            "--bound 4 --excess 1e99999999999999999999": "exponents from",
            "--bound 4 --excess 0^-1": "--excess takes",
            f"--bound 4 --excess {'1' * 300}": "at most 200 characters",
            f"{PAPER} --distance 5": "but not both",
            f"{PAPER} --clock 0": "above 0",
            f"{PAPER} --window 1.5": "from 0 to 1",
            f"{PAPER} --rounds 0": "--rounds takes a whole number from 1 to 10000, not '0'",
            f"{PAPER} --rounds 2.5": "whole number",
            f"{PAPER} --rounds 10001": "from 1 to 10000",
            f"{PAPER} --rounds 5 --need 6": "--need takes a whole number from 1 to 5",
            f"{PAPER} --rounds 5 --need 0": "from 1 to 5",
            f"{PAPER} --need 1": "goes with --rounds",
            f"{PAPER} --mean": "goes with --rounds",
            f"{PAPER} --rounds 5 --need 2 --mean": "different rules",
            "--bound 4.6 --excess 0.3 --rounds 9999 --mean --window 0.87654321": "within reach",
            "--bound 4.5 --excess 2^-90 --rounds 9999 --window 0.99^15": "within reach",
            f"{PAPER} --simulate 0": "--simulate takes a whole number",
            f"{PAPER} --simulate 5 --seed 2^64": "--seed takes a whole number",
            f"{PAPER} --simulate 5 --window 1e-9": "at least 1/1000",
            f"{PAPER} --seed 1": "goes with --simulate",
            f"{PAPER} {rates} 0.1": "give either --honest-excess",
            f"{DESIGN} --false-accept 0.1": "needs both",
            f"{DESIGN} {rates} 1": "from 0 to below 1",
            f"{DESIGN} {rates} 0.1 --rounds 5": "leave out --rounds",
            f"{DESIGN} --false-accept 50% --false-reject 50%": "tossing a coin",
        }.items():
            with self.subTest(line):
                self.refused("prob", *line.split(), says=says)


class Picture(ProbTest):
    def labels(self, line):
        self.text(f"{line} --svg picture.svg")
        source = (self.folder / "picture.svg").read_text(encoding="utf-8")
        self.assertNotRegex(source, r"\b(nan|inf)\b")
        return {element.text for element in ElementTree.fromstring(source).iter()}

    def test_it_has_several_rules_and_both_shapes(self):
        expected = {"one round", "all of 20 rounds", "8 of 20 rounds", "the mean of 20 rounds"}
        expected |= {"The prover: two humps", "For comparison: one hump"}
        self.assertLessEqual(expected, self.labels(f"{PAPER} --rounds 20 --need 8"))

    def test_edges(self):
        self.assertIn("The prover: no spread", self.labels("--bound 0 --excess 0 --window 0"))
        self.assertIn("prover: 0 →", self.labels("--bound 1e20 --excess 1e20 --window 1e-20"))
        self.assertIn("honest: 0.75", self.labels(f"{DESIGN} --false-accept 0 --false-reject 0"))
