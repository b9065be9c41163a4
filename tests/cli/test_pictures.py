"""--svg of circa check and circa replay"""

import json
from xml.etree import ElementTree

from command import CONFORMANCE, DB, ROOT, CommandTest

PRINTED = CONFORMANCE / "db-printed.tmsr"
VALID = CONFORMANCE / "plans" / "valid.json"
WRONG = CONFORMANCE / "plans" / "wrong-too-early.json"
SVG = "{http://www.w3.org/2000/svg}"
SHAPES = ["svg", "title", "desc", "defs", "pattern", "g", "rect", "circle", "path", "text", "tspan"]


class Pictures(CommandTest):
    def labels(self, document):
        """Parses a picture, which has to stand alone, and gives its text."""
        root = ElementTree.fromstring(document)
        for element in root.iter():
            self.assertIn(element.tag.removeprefix(SVG), SHAPES)
            for name, value in element.attrib.items():
                self.assertNotRegex(f"{name}={value}", r"href|url\([^#]|\bnan\b|\binf\b")
        return [text.text for text in root.iter(f"{SVG}text")]

    def draw(self, *arguments, **settings):
        return self.labels(self.circa(*arguments, "--svg", "-", **settings).stdout)

    def test_check_draws_both_round_trips(self):
        report = self.json("check", DB, "--goal=attack", "--plan=p.json", "--svg=an attack é.svg")
        self.assertEqual(report["goals"][0]["verdict"], "reachable")
        document = (self.folder / "an attack é.svg").read_text(encoding="utf-8")
        self.assertIn("StopV − StartV = 6 ≤ R = 6", self.labels(document))
        self.assertRegex(document, r">Stop − Start = \d+/\d+ &gt; R = 6<")
        self.assertEqual(self.circa("replay", DB, "p.json", "--svg=-").stdout, document)

    def test_check_draws_the_first_goal_that_it_reaches(self):
        theory = "init A rule r: A -> B goal never: A, B goal first: B goal second: A"
        self.assertEqual(self.draw("check", "-", text=theory)[0], "A plan that reaches first")

    def test_nothing_to_draw_leaves_the_file(self):
        old = self.write("old.svg", "old")
        plan = json.dumps({**json.loads(VALID.read_text()), "initial": []})
        for arguments, status, says in (
            (("check", DB, "--set=d=4"), 0, "no goal was reached"),
            (("replay", PRINTED, VALID, "--circles", "--step=14"), 0, "has no step 14"),
            (("replay", PRINTED, WRONG, "--circles", "--step=12"), 1, "does not get past step 12"),
            (("replay", PRINTED, self.write("p.json", plan), "--circles"), 1, "from its start"),
        ):
            with self.subTest(says):
                run = self.circa(*arguments, "--svg", old, status=status)
                self.assertIn(f"{says}, so no picture was written", run.stderr)
                self.assertEqual(old.read_text(), "old")

    def test_circles_are_drawn_at_the_step_or_at_the_end(self):
        circles = ("replay", PRINTED, VALID, "--circles")
        self.assertIn("at the goal attack", self.draw(*circles)[0])
        labels = self.draw(*circles, "--step=2")
        self.assertIn("after step 2, challenge", labels[0])
        self.assertEqual(labels.count("Sent(v,np)"), 2)
        self.assertNotIn("Sent(p,nv)", labels)

    def test_text_from_a_plan_stays_text(self):
        plan = {**json.loads(VALID.read_text()), "goal": '</title><b a="1">&\uffff'}
        labels = self.draw("replay", PRINTED, "-", text=json.dumps(plan), status=1)
        self.assertEqual(labels[0], 'A wrong plan for </title><b a="1">&\ufffd')

    def test_no_other_file_or_output_is_lost(self):
        spec = self.write("db.tmsr", PRINTED.read_text())
        plan = self.write("plan.json", VALID.read_text())
        self.refused("check", spec, "--svg", spec, says="would overwrite")
        self.refused("replay", spec, plan, "--svg", plan, says="would overwrite")
        self.refused("check", spec, "--plan=x", "--svg=x", says="both write")
        self.circa("check", spec, "--plan=x", "--svg=./x", status=2)
        self.circa("replay", spec, "x")
        self.refused("check", spec, "--svg=missing/x.svg", says="cannot write", status=4)
        self.assertIn("both", self.json("check", spec, "--svg=-", status=2)["error"]["message"])

    def test_the_manual_has_its_pictures(self):
        for name, label in (("attack", "StopV − StartV = 6 ≤ R = 6"), ("circle", "Unit circle U")):
            document = (ROOT / "docs" / "images" / f"{name}.svg").read_bytes()
            self.assertIn(label, self.labels(document))
