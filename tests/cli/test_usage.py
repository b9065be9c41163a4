"""What all commands share: the form of the line, help, and where output goes."""

import os
import re
import shlex
import signal

from command import DB, ROOT, CommandTest, verdicts


class Line(CommandTest):
    def test_options_stand_anywhere_in_both_forms(self):
        for line in (
            ("check", DB, "--time", "discrete", "--goal", "attack", "--set", "d=3"),
            ("check", "--time=discrete", "--goal=attack", "--set=d=3", DB),
            ("--time", "discrete", "check", "--goal", "attack", DB, "--set=d=3"),
            ("check", DB, "--time", "dense", "--goal", "attack", "--time", "discrete"),
        ):
            with self.subTest(line):
                self.assertEqual(verdicts(self.json(*line)), {"attack": "unreachable"})

    def test_two_dashes_end_the_options(self):
        self.write("--json", DB.read_text())
        self.assertIn("attack: reachable", self.circa("check", "--", "--json").stdout)

    def test_faults_are_named(self):
        for line, message in (
            ((), "a command is missing"),
            (("chekc", DB), "did you mean 'check'?"),
            (("help", "replya"), "did you mean 'replay'?"),
            (("frobnicate",), "there is no command 'frobnicate'"),
            (("db.tmsr",), "did you mean 'check db.tmsr'?"),
            (("check",), "check needs the file SPEC"),
            (("replay", DB), "replay needs the file PLAN"),
            (("check", DB, "--exhaustiv"), "did you mean '--exhaustive'?"),
            (("check", DB, "--max_states=5"), "did you mean '--max-states'?"),
            (("check", DB, "-goal", "attack"), "did you mean '--goal'?"),
            (("--engin", "cpu", "check", DB), "did you mean '--engine'?"),
            (("check", DB, "--frobnicate"), "there is no option '--frobnicate'"),
            (("check", DB, "--step", "1"), "check does not take --step"),
            (("check", DB, "--goal"), "--goal needs a value"),
            (("check", DB, "--exhaustive=yes"), "--exhaustive takes no value"),
            (("check", DB, "--set", "R=6", "d=3"), "each parameter needs an option"),
            (("devices", "all"), "one argument too many"),
        ):
            with self.subTest(line):
                self.refused(*line, says=message)

    def test_any_bytes_in_an_error_stay_valid_json(self):
        name = b'"\\\n\x01\xc3\xa9\xf0\x9f\x95\x90 \xe9 \xed\xa0\x80 \xc0\x80 \xe2\x82'
        message = self.json(name, status=2)["error"]["message"]
        self.assertIn('"\\\n\x01é🕐 � ��� �� ��', message)


class Help(CommandTest):
    def commands(self):
        listing = self.circa("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
        return [line.split()[0] for line in listing.splitlines()]

    def test_version(self):
        version = self.json("--version")["version"]
        self.assertRegex(version, r"^\d+\.\d+\.\d+$")
        self.assertEqual(self.circa("--version").stdout, f"circa {version}\n")

    def test_every_way_to_ask_gives_the_same_help(self):
        self.assertEqual(self.circa("help").stdout, self.circa("-h").stdout)
        self.assertLessEqual({"check", "replay", "devices"}, set(self.commands()))
        for command in self.commands():
            text = self.circa("help", command).stdout
            self.assertEqual(self.circa(command, "--help").stdout, text)
            self.assertTrue(text.startswith(f"Usage: circa {command}"))
            self.assertLessEqual(max(map(len, text.splitlines())), 80)

    def test_every_example_works(self):
        (self.folder / "specs").symlink_to(ROOT / "specs")
        for command in self.commands():
            examples = self.circa("help", command).stdout.split("Examples:\n")[1]
            self.assertIn(f"circa {command}", examples)
            for example in examples.splitlines():
                self.circa(*shlex.split(example)[1:])

    def test_the_manual_has_every_option(self):
        manual = (ROOT / "docs" / "cli.md").read_text(encoding="utf-8")
        for command in self.commands():
            for option in re.findall(r"^  (--\S+)", self.circa("help", command).stdout, re.M):
                self.assertIn(f"`{option}", manual)


class Output(CommandTest):
    def on_terminal(self, *arguments, env=None):
        terminal = self.terminal()
        process = self.start("check", DB, *arguments, stdout=terminal.device, env=env)
        terminal.wait_for("transitions")
        self.finish(process, 0)
        return terminal.text()

    def test_only_terminals_get_colour(self):
        self.assertIn("\033[", self.on_terminal())
        self.assertIn("\033[", self.on_terminal(env={"NO_COLOR": ""}))
        self.assertNotIn("\033", self.on_terminal(env={"NO_COLOR": "1"}))
        self.assertNotIn("\033", self.on_terminal(env={"TERM": "dumb"}))
        self.assertNotIn("\033", self.on_terminal("--json"))
        self.assertNotIn("\033", self.circa("check", DB).stdout)

    def test_a_closed_pipe_ends_the_run_quietly_and_the_plan_is_saved(self):
        for restores_sigpipe, status in ((True, -signal.SIGPIPE), (False, 0)):
            reader, writer = os.pipe()
            os.close(reader)
            plan = self.folder / f"{status}.json"
            line = ("check", DB, "--plan", plan)
            run = self.circa(*line, stdout=writer, restore_signals=restores_sigpipe, status=status)
            os.close(writer)
            self.assertEqual(run.stderr, "")
            self.assertTrue(self.json("replay", DB, plan)["valid"])

    def test_a_full_disk_is_reported(self):
        for line in (("check", DB), ("check", DB, "--json"), ("--help",), ("--version",)):
            with self.subTest(line), open("/dev/full", "w", encoding="utf-8") as full:
                run = self.circa(*line, stdout=full, status=4)
                self.assertIn("cannot write to standard output: No space left", run.stderr)

    def test_the_locale_changes_nothing(self):
        def report(locale):
            run = self.circa("check", DB, "--set=d=3.25", "--timeout=99.5", env={"LC_ALL": locale})
            return run.stdout.splitlines()[:-1]

        for locale in ("C.UTF-8", "de_DE.UTF-8", "no such locale"):
            self.assertEqual(report(locale), report("C"))
