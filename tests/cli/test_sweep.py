"""circa sweep: its arguments, maps and JSON."""

import csv
import io
import signal
from fractions import Fraction
from xml.etree import ElementTree

from command import DB, FISCHER, CommandTest

ACCEPTED = ("sweep", DB, "--goal", "accepted")
GRID = (*ACCEPTED, "--vary", "R=1..16", "--vary", "d=0.25..10:0.25")
# The cell with N=7 cannot be decided in any time that a test would wait.
SLOW = ("sweep", FISCHER, "--goal", "collision", "--abstraction", "paper", "--threads", "1")


def verdicts(report):
    return [cell["verdict"] for cell in report["cells"]]


class Cells(CommandTest):
    def test_the_last_axis_runs_fastest_and_ranges_are_exact(self):
        report = self.json(*ACCEPTED, "--vary", "R=6,5", "--vary", "d=2.9..3.55:0.3")
        self.assertEqual(
            [(cell["params"]["R"], cell["params"]["d"]) for cell in report["cells"]],
            [(bound, d) for bound in ("6", "5") for d in ("29/10", "16/5", "7/2")],
        )
        self.assertEqual(
            verdicts(report), ["reachable"] * 2 + ["unreachable", "reachable"] + ["unreachable"] * 2
        )
        self.assertGreater(report["seconds"], 0)

    def test_each_inferred_cell_names_a_searched_one_that_decides_it(self):
        cells = self.json(*GRID)["cells"]
        named = {"R={R} d={d}".format(**cell["params"]): cell for cell in cells}
        inferred = [cell for cell in cells if cell["by"] != "search"]
        self.assertGreater(len(inferred), 550)
        for cell in inferred:
            source = named[cell["by"].removeprefix("inferred from ")]
            self.assertEqual((source["by"], source["verdict"]), ("search", cell["verdict"]))
            loose, tight = (cell, source) if cell["verdict"] == "reachable" else (source, cell)
            self.assertGreaterEqual(Fraction(loose["params"]["R"]), Fraction(tight["params"]["R"]))
            self.assertLessEqual(Fraction(loose["params"]["d"]), Fraction(tight["params"]["d"]))
        self.assertEqual(self.json(*GRID, "--threads", "1")["cells"], cells)
        self.assertEqual(
            {cell["by"] for cell in self.json(*GRID, "--no-infer")["cells"]}, {"search"}
        )

    def test_both_time_models_together(self):
        both = self.json(*GRID, "--compare-time", "--abstraction", "zone")
        self.assertEqual(verdicts(both), verdicts(self.json(*GRID)))
        discrete = verdicts(self.json(*GRID, "--time", "discrete"))
        self.assertEqual([cell["discrete"]["verdict"] for cell in both["cells"]], discrete)
        self.assertEqual(discrete.count("reachable"), 256)

    def test_the_default_of_a_varied_parameter_does_not_matter(self):
        spec = self.write("a.tmsr", "param p = 0 init A goal g: A@T | now < T + 1 / p")
        report = self.json("sweep", spec, "--vary", "p=-1,1")
        self.assertEqual(verdicts(report), ["unreachable", "reachable"])

    def test_slots_can_be_varied_and_say_when_they_block(self):
        spec = self.write("a.tmsr", "param s = 0 slots s init A rule r: A -> A, B goal g: B, B")
        report = self.json("sweep", spec, "--vary", "s=1..2")
        self.assertEqual(verdicts(report), ["unreachable", "reachable"])
        self.assertEqual(report["cells"][0]["blocked"], {"bound": False, "slots": True})
        for _ in range(2):
            run = self.circa("sweep", spec, "--vary", "s=1..2", "--output", "a.csv", "--resume")
            self.assertIn("'slots' blocked steps", run.stdout)

    def test_the_timeout_is_for_each_cell(self):
        spec = self.write(
            "a.tmsr",
            "param size = 1 init Clock, Zero rule tick: Clock@T | now = T + 1 -> Clock\n"
            "goal g: Clock@T, Zero@Z | T = Z + size",
        )
        slow = ("--abstraction", "circle", "--timeout", "0.5")
        report = self.json("sweep", spec, "--vary", "size=1,2,3,50000000,4,1/2", *slow, status=3)
        self.assertEqual(
            verdicts(report), [*["reachable"] * 3, "unknown", "reachable", "unreachable"]
        )
        self.assertIn("time limit", report["cells"][3]["reason"])

    def test_progress_shows_an_estimate_and_ctrl_c_keeps_the_cells(self):
        terminal = self.terminal(120)
        process = self.start(*SLOW, "--vary", "N=1,7,2", "--json", stderr=terminal.device)
        terminal.wait_for("1 of 3 cells, 1 searched, about ")
        process.send_signal(signal.SIGINT)
        out = self.finish(process, 3).stdout
        self.assertIn('{"N": "1"}, "verdict": "unreachable"', out)
        self.assertIn('{"N": "2"}, "verdict": "unknown", "by": "none"', out)
        self.assertIn('"complete": false', out)


class BadInput(CommandTest):
    def test_values(self):
        for values, says in {
            "d": "NAME=FROM..TO",
            "d=": "NAME=FROM..TO",
            "d=4..3": "lower end first",
            "d=1..3:0": "above 0",
            "d=1...3": "two points",
            "d=0,5..3": "has a comma",
            "d=1,05": "starts with a zero",
            "d=1,2,2/2": "1 occurs twice",
            "d=1,,2": "not a number",
            "d=0..20000000": "at most 20000000 cells",
            "x=1..2": "no parameter 'x'",
        }.items():
            with self.subTest(values):
                self.refused(*ACCEPTED, "--vary", values, says=says)

    def test_combinations(self):
        self.refused(*ACCEPTED, says="needs a parameter to vary")
        self.refused("sweep", DB, "--vary", "d=1,2", says="one goal")
        self.refused(*GRID, "--goal", "attack", says="one goal")
        self.refused(*GRID, "--vary", "d=1", says="varied already")
        self.refused(*GRID, "--set", "d=1", says="both set and varied")
        self.refused(*GRID, "--resume", says="--output")
        self.refused(*GRID, "--compare-time", "--time", "dense", says="leave --time out")
        self.refused(*GRID, "--output", "a", "--svg", "./a", says="same file")
        self.refused(*ACCEPTED, "--vary", "R=1..5000", "--vary", "d=1..5000", says="at most")

    def test_a_bad_cell_is_named_before_any_search(self):
        spec = self.write(
            "a.tmsr",
            "param p = 1 param q = 1 init A rule r: A -> B@(now + 90 - p)\n"
            "goal g: B@T | now <= T + 0 / (q - 37)",
        )
        for values, says in (("p=1..100", "in the cell p=91"), ("q=1..100", "in the cell q=37")):
            self.refused("sweep", spec, "--vary", values, "--output", "a.csv", says=says)
        self.refused(*SLOW, "--vary", "N=7,2.5", says="in the cell N=5/2")
        self.assertFalse((self.folder / "a.csv").exists())

    def test_a_missing_engine_leaves_the_file_alone(self):
        path = self.write("a.csv", "earlier")
        arguments = (*GRID, "--engine", "opencl", "--output", path)
        self.refused(*arguments, status=4, says="OpenCL", env=self.without_opencl())
        self.assertEqual(path.read_text(), "earlier")


class Maps(CommandTest):
    def rows(self, *arguments, columns=100):
        out = self.circa(*arguments, env={"COLUMNS": columns}).stdout
        self.assertNotIn("\033", out)
        return out, [line.split("|")[1].split()[0] for line in out.splitlines() if "|" in line]

    def test_two_dimensions(self):
        out, rows = self.rows(*GRID)
        self.assertEqual(rows, [("#" * (2 * r + 1)).ljust(40, ".") for r in range(16, 0, -1)])
        self.assertIn("# reachable: 288\n. unreachable: 352\n", out)

    def test_the_band_of_dense_time_stands_out(self):
        out, _ = self.rows(*GRID, "--compare-time")
        self.assertIn(f" 6 |{'#' * 12}!{'.' * 27}   ! d=3.25\n", out)
        self.assertIn("! reachable only in dense time: 32", out)

    def test_one_dimension_lists_its_stretches_in_order_of_value(self):
        out, _ = self.rows(*ACCEPTED, "--vary", "d=4,1,7/2,13/4")
        self.assertIn("d=1..13/4: reachable\nd=7/2..4: unreachable\n", out)

    def test_more_dimensions_are_panels(self):
        axes = ("--vary", "N=1,2", "--vary", "write=1,2", "--vary", "wait=0,3")
        out, rows = self.rows("sweep", FISCHER, "--goal", "collision", *axes)
        self.assertEqual(rows, [".", ".", "#", "#"])
        self.assertLess(out.index("\nN=1\n"), out.index("\nN=2\n"))

    def test_a_reduced_map_hides_no_cell(self):
        spec = self.write("a.tmsr", "param p = 0 init A@500, B@p goal g: A@T, B@T")
        out, [row] = self.rows("sweep", spec, "--vary", "p=1..1000", columns=53)
        self.assertEqual(row, "." * 24 + "+" + "." * 25)
        self.assertIn("20 values of p", out)
        self.assertLessEqual(max(len(line) for line in out.splitlines()[:6]), 53)

    def test_the_picture_of_a_large_sweep_is_small(self):
        axes = ("--vary", "R=0.1..16:0.1", "--vary", "d=0.005..10:0.005")
        self.circa(*ACCEPTED, *axes, "--compare-time", "--svg", "map.svg")
        picture = self.folder / "map.svg"
        self.assertLess(picture.stat().st_size, 50_000)
        texts = [text.strip() for text in ElementTree.parse(picture).getroot().itertext()]
        self.assertLessEqual({"R", "d", "8", "reachable only in dense time"}, set(texts))
        self.assertTrue(any(text.startswith("boundary") for text in texts))

    def test_standard_output_takes_the_table_or_the_picture(self):
        rows = list(csv.DictReader(io.StringIO(self.circa(*GRID, "--output", "-").stdout)))
        self.assertEqual([row["verdict"] for row in rows], verdicts(self.json(*GRID)))
        picture = ElementTree.fromstring(self.circa(*GRID, "--svg", "-").stdout.encode())
        self.assertTrue(picture.tag.endswith("svg"))
