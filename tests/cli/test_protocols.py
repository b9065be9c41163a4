"""The published verdicts on distance-bounding protocols, and what they rest on."""

from itertools import product

from command import ROOT, CommandTest, verdicts

PROTOCOLS = ROOT / "specs" / "protocols"
SCENARIOS = ("mafia", "distance", "hijack")

# The scenarios that fall, and the steps that the intruder feeds in each attack.
ATTACKS = {
    "hancke-kuhn": {},
    "brands-chaum": {"hijack": {"accept"}},
    "meadows": {},
    "crcs-revealing": {"hijack": {"challenge", "accept"}},
    "crcs": {},
    "paysafe": {"distance": {"hear", "accept"}, "hijack": {"hear", "accept"}},
    "paysafe-fixed": {},
    "tread-public": {"mafia": {"open", "hear"}, "hijack": {"open"}},
    "tread-shared": {"hijack": {"open"}},
}

NO_CHALLENGE_IN_CRCS = ("hash(pair(N, M))", "M")
NO_CHALLENGE_IN_TREAD = ("triple(C, M, AB)", "pair(M, AB)")
# For each safe scenario, the roles' text with and without the field that protects it.
WEAKENINGS = {
    ("hancke-kuhn", "mafia"): ("mac(shared(P, V), pair(N, M))", "pair(N, M)"),
    ("hancke-kuhn", "distance"): ("pair(C, mac", "pair(N, mac"),
    ("hancke-kuhn", "hijack"): ("mac(shared(P, V), pair(N, M))", "pair(N, M)"),
    ("brands-chaum", "mafia"): ("sign(P, pair(A, B))", "sign(P, B)"),
    ("brands-chaum", "distance"): ("(V, pair(A, B))", "(V, B)"),
    ("meadows", "mafia"): ("triple(P, NP, NV)", "pair(P, NP)"),
    ("meadows", "distance"): ("triple(NV, P, NP)", "pair(P, NP)"),
    ("meadows", "hijack"): ("triple(NV, P, NP)", "pair(NV, NP)"),
    ("crcs-revealing", "mafia"): ("triple(V, M, N)", "pair(V, M)"),
    ("crcs-revealing", "distance"): NO_CHALLENGE_IN_CRCS,
    ("crcs", "mafia"): ("triple(V, M, N)", "pair(V, M)"),
    ("crcs", "distance"): NO_CHALLENGE_IN_CRCS,
    ("crcs", "hijack"): ("sign(P, hash(M))", "hash(M)"),
    ("paysafe", "mafia"): ("triple(NC, UN,", "pair(UN,"),
    ("paysafe-fixed", "mafia"): ("triple(NC, UN,", "pair(UN,"),
    ("paysafe-fixed", "distance"): ("triple(UN, counter,", "pair(counter,"),
    ("paysafe-fixed", "hijack"): ("pair(NC, sign(P, NC))", "NC"),
    ("tread-public", "distance"): NO_CHALLENGE_IN_TREAD,
    ("tread-shared", "mafia"): (
        "senc(shared(P, V), pair(AB, sign(P, AB)))",
        "pair(AB, sign(P, AB))",
    ),
    ("tread-shared", "distance"): NO_CHALLENGE_IN_TREAD,
}


def forged_steps(plan_text):
    steps, step = set(), None
    for line in plan_text.splitlines():
        words = line.split()
        step = words[2] if len(words) > 2 and words[0].isdigit() else step
        if "via Intruder" in line:
            steps.add(step)
    return steps


class ProtocolTest(CommandTest):
    def expect(self, spec, verdict, *settings):
        run = self.circa("check", spec, "--expect", verdict, *(f"--set={s}" for s in settings))
        self.assertEqual(run.stderr, "")
        return run.stdout

    def test_the_published_verdicts_hold_and_attacks_are_the_known_ones(self):
        self.assertEqual({folder.name for folder in PROTOCOLS.iterdir()}, set(ATTACKS))
        for protocol, attacks in ATTACKS.items():
            self.expect(PROTOCOLS / protocol / "honest.tmsr", "reachable")
            for scenario in SCENARIOS:
                with self.subTest(protocol=protocol, scenario=scenario):
                    spec = PROTOCOLS / protocol / f"{scenario}.tmsr"
                    if scenario in attacks:
                        plan = self.expect(spec, "reachable")
                        self.assertEqual(forged_steps(plan), attacks[scenario], plan)
                    else:
                        self.assertIn("nor 'slots' ever blocked", self.expect(spec, "unreachable"))

    def test_each_safe_model_falls_without_its_field(self):
        safe = {(p, s) for p, attacks in ATTACKS.items() for s in SCENARIOS if s not in attacks}
        self.assertEqual(set(WEAKENINGS), safe)
        for (protocol, scenario), (whole, weak) in WEAKENINGS.items():
            with self.subTest(protocol=protocol, scenario=scenario):
                roles = (PROTOCOLS / protocol / "roles.tmsr").read_text(encoding="utf-8")
                self.assertIn(whole, roles)
                text = f'include "lib/scenarios/{scenario}.tmsr"\n{roles.replace(whole, weak)}'
                sessions = 2 if protocol == "paysafe-fixed" else 1
                self.expect(self.write("weak.tmsr", text), "reachable", f"sessions={sessions}")

    def test_a_ticking_clock_lets_in_half_a_tick_more(self):
        for (protocol, attacks), scenario in product(ATTACKS.items(), SCENARIOS):
            for ticking, limit in ((0, ("3", True)), (1, ("7/2", False))):
                with self.subTest(protocol=protocol, scenario=scenario, ticking=ticking):
                    spec = PROTOCOLS / protocol / f"{scenario}.tmsr"
                    settings = ("--set=sessions=1", f"--set=ticking={ticking}")
                    first = self.json("solve", spec, "--for=d=0..10", *settings)["intervals"][0]
                    self.assertEqual((first["from"], first["verdict"]), ("0", "reachable"))
                    self.assertEqual(
                        (first["to"], first["to_closed"]),
                        ("10", True) if scenario in attacks else limit,
                    )

    def test_an_attack_is_saved_replayed_and_drawn(self):
        spec = PROTOCOLS / "tread-public" / "mafia.tmsr"
        self.circa("check", spec, "--set=sessions=1", "--plan=plan.json", "--svg=plan.svg")
        self.assertTrue(self.json("replay", spec, "plan.json", "--circles")["valid"])
        self.assertIn("Accepted(v,p)", (self.folder / "plan.svg").read_text(encoding="utf-8"))

    def test_lowe_needs_three_hops(self):
        spec = ROOT / "specs" / "timed-ns-intruder.tmsr"
        self.assertEqual(
            forged_steps(self.circa("check", spec, "--goal=lowe").stdout),
            {"bob_answers", "bob_accepts"},
        )
        found = verdicts(self.json("check", spec, "--set=R=2.99"))
        self.assertEqual(found, {"lowe": "unreachable", "honest": "reachable"})


WORLD = """
include "lib/messages.tmsr"
const a, b : honest
const i : corrupt
const kdf : label
table D { (a, a) = 0, (a, b) = 2, (a, i) = 1, (b, a) = 2, (b, b) = 0, (b, i) = 3,
          (i, a) = 1, (i, b) = 3, (i, i) = 0 }
include "lib/network.tmsr"
effect Overhear(P, M): Listen(i, P, M)
include "lib/intruder.tmsr"
pred Go, Secret(nonce), Got(nonce)
slots 50
init Agent(a), Agent(b), Lurk(i), Go
"""


class LibraryTest(CommandTest):
    def check(self, text):
        return verdicts(self.json("check", "-", text=WORLD + text))

    def test_the_intruder_opens_just_what_it_has_the_keys_for(self):
        leaks = {
            "senc(K, S)": False,
            "pair(K, senc(K, S))": True,
            "pair(K, senc(hash(triple(K, a, mac(K, b))), S))": True,
            "pair(hash(K), senc(hash(K), S))": True,
            "pair(K, senc(mac(shared(a, b), K), S))": False,
            "pair(K, senc(hash(triple(kdf, K, a)), S))": True,
            "aenc(i, pair(K, senc(K, S)))": True,
            "aenc(b, aenc(i, S))": False,
            "aenc(i, aenc(b, S))": False,
            "pair(private(b), aenc(b, S))": True,
            "triple(hash(S), mac(K, S), sign(a, S))": False,
        }
        for message, is_leaked in leaks.items():
            with self.subTest(message):
                found = self.check(
                    f"rule r: Go -> exists K:nonce, S. Secret(S), Send(a, {message})\n"
                    "goal leak: Secret(S), Forge(i, i, S)"
                )
                self.assertEqual(found["leak"], "reachable" if is_leaked else "unreachable")

    def test_secrecy_covers_what_can_be_computed(self):
        found = self.check(
            "rule r: Go -> exists S. Secret(S), Send(a, S)\n"
            "goal hashed: Secret(S), Forge(i, i, hash(pair(kdf, S)))\n"
            "goal signed: Secret(S), Forge(i, i, sign(a, S))"
        )
        self.assertEqual(found, {"hashed": "reachable", "signed": "unreachable"})

    def test_knowledge_and_inventions_can_be_added(self):
        found = self.check(
            "sort ticket < secret init Overhear(a, sign(a, kdf))\n"
            "rule invent_ticket: Idea, Intruder(I) -> exists N:ticket. Overhear(I, N)\n"
            "goal invented: Receive(b, T:ticket) goal known: Receive(b, sign(a, kdf))"
        )
        self.assertEqual(found, {"invented": "reachable", "known": "reachable"})

    def test_nothing_outruns_light(self):
        found = self.check(
            "rule r: Go -> exists S. Secret(S), Send(a, S)\n"
            "goal early: Secret(S)@T, Receive(b, S) | now < T + 2\n"
            "goal direct: Secret(S)@T, Receive(b, S) | now = T + 2\n"
            "goal early_forgery: Secret(S)@T, Receive(b, hash(S)) | now < T + 4\n"
            "goal forgery: Secret(S)@T, Receive(b, hash(S)) | now = T + 4\n"
        )
        reached = {goal for goal, verdict in found.items() if verdict == "reachable"}
        self.assertEqual(reached, {"direct", "forgery"})

    def test_a_wire_delivers_once_and_in_private(self):
        found = self.check(
            "rule r: Go -> exists S. Secret(S), Post(a, b, S)\n"
            "rule take: Collect(b, a, S) -> Got(S)\n"
            "goal once: Secret(S)@T, Got(S) | now = T + 2\n"
            "goal early: Secret(S)@T, Got(S) | now < T + 2\n"
            "goal twice: Got(_), Got(_)\n"
            "goal leak: Secret(S), Forge(i, i, S)\n"
        )
        self.assertEqual({goal for goal, v in found.items() if v == "reachable"}, {"once"})
