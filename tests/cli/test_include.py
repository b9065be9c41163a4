"""Where `include` finds files, and how it reports them."""

import os

from command import CommandTest, verdicts


class IncludeTest(CommandTest):
    def test_a_file_is_found_beside_its_includer_and_read_once(self):
        (self.folder / "mes règles").mkdir()
        self.write("mes règles/a.tmsr", 'include "b.tmsr"\ninclude "../main.tmsr"\n')
        self.write("mes règles/b.tmsr", "\ufeffinit A\r\n".encode("utf-16-le"))
        self.write(
            "main.tmsr",
            'include "mes règles/a.tmsr" include "mes règles/b.tmsr"\ngoal one: A goal two: A, A\n',
        )
        report = self.json("check", "main.tmsr")
        self.assertEqual(verdicts(report), {"one": "reachable", "two": "unreachable"})

    def test_the_search_path_comes_before_the_shipped_specs(self):
        text = 'include "lib/messages.tmsr" const a : honest init Agent(a) goal g: Agent(a)'
        self.assertEqual(verdicts(self.json("check", "-", text=text)), {"g": "reachable"})
        (self.folder / "own" / "lib").mkdir(parents=True)
        self.write("own/lib/messages.tmsr", "sort honest pred Agent(honest) critical c: Agent(_)")
        report = self.json("check", "-", text=text, env={"CIRCA_PATH": ":missing:own"})
        self.assertEqual(verdicts(report), {"g": "unreachable"})

    def test_only_the_shipped_library_goes_without_warnings(self):
        (self.folder / "lib").mkdir()
        self.write("lib/typo.tmsr", "init Ready rule r: Raedy -> Done")
        for name, path in (("lib/typo.tmsr", ""), ("typo.tmsr", "lib")):
            text = f'include "{name}" goal g: Done'
            run = self.circa("check", "-", text=text, env={"CIRCA_PATH": path})
            self.assertRegex(run.stderr, "typo.tmsr:1:20: warning: .*Raedy")

    def test_errors_name_their_own_file_and_show_its_line(self):
        self.write("part.tmsr", "init A\nrule r: A -> B(X)\n")
        self.write("main.tmsr", 'include "part.tmsr"\nrule s: A -> C(Y)\ngoal g: A\n')
        errors = self.circa("check", "main.tmsr", status=2).stderr
        self.assertRegex(errors, r"part.tmsr:2:16: error.*\n.*rule r: A -> B\(X\)")
        self.assertRegex(errors, r"main.tmsr:2:16: error.*\n.*rule s: A -> C\(Y\)")

    def test_endless_depth_and_folders_are_refused(self):
        for depth in range(40):
            self.write(f"{depth}.tmsr", f'include "{depth + 1}.tmsr"')
        self.refused("check", "0.tmsr", says="too many files are included")
        self.refused("check", self.write("a.tmsr", 'include "."'), says="a.tmsr:1:9: error")

    def test_a_pipe_is_refused_without_waiting_for_it(self):
        os.mkfifo(self.folder / "pipe")
        self.refused("check", self.write("a.tmsr", 'include "pipe"'), says="cannot include")

    def test_a_large_file_may_be_named_often_but_not_without_end(self):
        self.write("large.tmsr", "init A goal g: A #" + "x" * 4_000_000)
        again = 'include "large.tmsr"\n'
        report = self.json("check", self.write("a.tmsr", again * 10_000))
        self.assertEqual(verdicts(report), {"g": "reachable"})
        self.refused("check", self.write("a.tmsr", again * 10_001), says="too many 'include'")
