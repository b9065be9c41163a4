"""Runs what the manual shows, page by page, in a folder that looks like the checkout.

A `console` block has commands after "$ " and their output, in which "..." stands for anything.
In an `sh` block, each `circa` command has to succeed. A `tmsr` block is saved if its first line is
a comment with a file's name, and otherwise has to be a theory.
"""

import re
import shlex

from command import ROOT, CommandTest

BLOCK = re.compile(r"^```(console|sh|tmsr)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:build/)?circa (.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)


class ManualTest(CommandTest):
    def run_theory(self, text):
        if name := re.match(r"# (\S+\.tmsr)\n", text):
            self.write(name[1], text)
        else:
            self.assertEqual(self.circa("check", "-", text=text).stderr, "")

    def run_console(self, text):
        for command, output in COMMAND.findall(text):
            pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", output)))
            self.assertRegex(self.circa(*shlex.split(command)).stdout, rf"(?s)\A{pattern}\Z")

    def run_shell(self, text):
        for command in re.findall(r"^(?:build/)?circa (.*)", text, re.MULTILINE):
            self.circa(*shlex.split(command, comments=True))

    def test_every_page_works_as_shown(self):
        (self.folder / "specs").symlink_to(ROOT / "specs")
        runners = {"tmsr": self.run_theory, "console": self.run_console, "sh": self.run_shell}
        count = 0
        for page in [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]:
            for kind, text in BLOCK.findall(page.read_text(encoding="utf-8")):
                with self.subTest(page=page.name, block=text.splitlines()[0]):
                    runners[kind](text.replace("\\\n", ""))
                count += 1
        self.assertGreater(count, 25)

    def test_every_link_leads_somewhere(self):
        for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
            for target in re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8")):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
