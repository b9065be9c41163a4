"""A small search with large constants, where start-up counts: distance bounding beside TChecker."""

from collections.abc import Iterator
from fractions import Fraction

from harness.automata import Network
from harness.tools import CIRCA, CUDA, OPENCL, SPECS, TCHECKER, Tools
from harness.trial import REACHABLE, UNREACHABLE, Size, Trial, faster

SETTINGS = {
    Size.QUICK: [(6, "3.25"), (6, "3.5")],
    Size.BASE: [(100, "50.6")],
    Size.TENFOLD: [(1000, "500.6")],
}
TARGETS = [faster("DB, R=100: times faster than TChecker", CIRCA, TCHECKER, 1)]

ACCEPTED = ["verifier_accepted"]


def automata(bound: int, distance: Fraction) -> str:
    """The system of db.tmsr. Time is scaled so that the distance is whole."""
    tick, travel = distance.denominator, distance.numerator
    net = Network("db")
    net.clock("phase")
    net.clock("flight")
    net.counter("ticks", bound)

    net.begin("timer", "running", f"phase<={tick}")
    net.edge("running", "tick", "running", f"phase=={tick}", "phase=0")

    # A tick that is due comes before an event at that instant, so the next one records it.
    net.begin("verifier", "idle")
    for location in ("sent", "counting", "received", "accepted", "refused"):
        net.location(location)
    net.edge("idle", "tick", "idle")
    net.edge("idle", "send", "sent", f"phase<{tick}")
    net.edge("sent", "tick", "counting")
    net.edge("counting", "tick", "counting", f"ticks<{bound}", "ticks=ticks+1")
    net.edge("counting", "tick", "counting", f"ticks=={bound}")
    net.edge("counting", "receive", "received", f"phase<{tick}")
    net.edge("received", "tick", "accepted", f"ticks<{bound}")
    net.edge("received", "tick", "refused", f"ticks=={bound}")

    net.begin("message", "unsent")
    for location in ("outward", "at_prover", "homeward", "at_verifier", "taken"):
        net.location(location)
    net.edge("unsent", "send", "outward", do="flight=0")
    net.edge("outward", "deliver", "at_prover", f"flight>={travel}")
    net.edge("at_prover", "respond", "homeward", do="flight=0")
    net.edge("homeward", "deliver", "at_verifier", f"flight>={travel}")
    net.edge("at_verifier", "receive", "taken")

    net.together("tick", "timer", "verifier")
    net.together("send", "verifier", "message")
    net.together("receive", "verifier", "message")
    return net.text()


def verdict(bound: int, distance: Fraction) -> str:
    return REACHABLE if 2 * distance < bound + 1 else UNREACHABLE


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    for bound, written in SETTINGS[size]:
        distance = Fraction(written)
        yield Trial(
            f"DB, R={bound}, d={written}",
            tools.check([CIRCA, OPENCL, CUDA], SPECS / "db.tmsr", "accepted", R=bound, d=written)
            + tools.tchecker(size, [automata(bound, distance)], ACCEPTED, is_small=True),
            (verdict(bound, distance),),
            targets=TARGETS if size is Size.BASE else (),
        )
