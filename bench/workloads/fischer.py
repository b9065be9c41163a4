"""Zones and symmetry: Fischer's protocol with Circa's defaults, beside TChecker."""

from collections.abc import Iterator

from harness.automata import Network
from harness.tools import CIRCA, CUDA, OPENCL, SPECS, TCHECKER, Tools
from harness.trial import REACHABLE, UNREACHABLE, Size, Target, Trial, faster

WRITE = 10
# N and wait. TChecker stores about ten times the zones at N=11 as at N=9.
SETTINGS = {
    Size.QUICK: [(3, 10), (3, 9)],
    Size.BASE: [(9, 10), (20, 10)],
    Size.TENFOLD: [(11, 10)],
}
TARGETS = {
    9: [faster("Fischer, N=9: times faster than TChecker", CIRCA, TCHECKER, 100)],
    20: [Target("Fischer, N=20: seconds", [CIRCA], lambda run: run.seconds, 10, is_ceiling=True)],
}
MOST_FOR_TCHECKER = 11


def automata(processes: int, wait: int) -> str:
    net = Network("fischer")
    net.counter("lock", processes)
    for own in range(1, processes + 1):
        age = f"age{own}"
        net.clock(age)
        net.begin(f"process{own}", "idle")
        net.location("requesting", f"{age}<={WRITE}")
        net.location("waiting")
        net.location("inside")
        net.edge("idle", "request", "requesting", "lock==0", f"{age}=0")
        net.edge("requesting", "claim", "waiting", do=f"{age}=0;lock={own}")
        net.edge("waiting", "retry", "requesting", "lock==0", f"{age}=0")
        net.edge("waiting", "enter", "inside", f"lock=={own}&&{age}>{wait}")
        net.edge("inside", "leave", "idle", do="lock=0")
    return net.text()


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    for n, wait in SETTINGS[size]:
        spec = SPECS / "fischer.tmsr"
        entrants = tools.check(
            [CIRCA, OPENCL, CUDA], spec, "collision", N=n, write=WRITE, wait=wait
        )
        if n <= MOST_FOR_TCHECKER:
            labels = ["process1_inside", "process2_inside"]
            entrants += tools.tchecker(size, [automata(n, wait)], labels)
        yield Trial(
            f"Fischer, N={n}, write={WRITE}, wait={wait}",
            entrants,
            (UNREACHABLE if wait >= WRITE else REACHABLE,),
            targets=TARGETS.get(n, ()),
        )
