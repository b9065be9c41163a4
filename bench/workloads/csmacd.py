"""Zones with deadlines and a broadcast: CSMA/CD with Circa's defaults, beside TChecker."""

from collections.abc import Iterator

from harness.automata import Network
from harness.tools import CIRCA, CUDA, OPENCL, SPECS, TCHECKER, Tools
from harness.trial import REACHABLE, UNREACHABLE, Size, Trial, faster

LAMBDA, SIGMA = 808, 26
# N, detect, a goal and its verdict. TChecker stores over ten times the zones at N=13 as at N=10.
SETTINGS = {
    Size.QUICK: [
        (3, SIGMA, "unnoticed", UNREACHABLE),
        (3, SIGMA + 1, "unnoticed", REACHABLE),
        (3, SIGMA, "all_retry", REACHABLE),
    ],
    Size.BASE: [(10, SIGMA, "unnoticed", UNREACHABLE)],
    Size.TENFOLD: [(13, SIGMA, "unnoticed", UNREACHABLE)],
}
TARGETS = [faster("CSMA/CD, N=10: times faster than TChecker", CIRCA, TCHECKER, 10)]


def add_bus(net: Network, stations: int, detect: int) -> None:
    net.clock("age")
    net.counter("told", stations)
    net.begin("bus", "quiet")
    net.location("busy")
    net.location("collision", f"age<{detect}")
    net.location("jam", committed="")
    net.location("unnoticed")
    net.edge("quiet", "begin", "busy", do="age=0")
    net.edge("busy", "finish", "quiet")
    net.edge("busy", "defer", "busy", f"age>={SIGMA}")
    net.edge("busy", "begin", "collision", f"age<{SIGMA}", "age=0")
    net.edge("collision", "detect", "jam")
    for station in range(stations):
        net.edge("jam", f"hear{station}", "jam", f"told=={station}", "told=told+1")
    net.edge("jam", "clear", "quiet", f"told=={stations}", "told=0")
    # The bus is in collision exactly when two stations are sending.
    net.edge("collision", "overrun", "unnoticed")


def add_station(net: Network, station: int) -> None:
    name, age, hear = f"station{station}", f"age{station}", f"hear{station}"
    reset = f"{age}=0"
    net.clock(age)
    net.begin(name, "waiting")
    net.location("sending", f"{age}<={LAMBDA}")
    net.location("retrying", f"{age}<{2 * SIGMA}")
    for ready in ("waiting", "retrying"):
        net.edge(ready, "begin", "sending", do=reset)
        net.edge(ready, "defer", "retrying", do=reset)
        net.edge(ready, hear, "retrying", do=reset)
    net.edge("waiting", hear, "waiting")
    net.edge("sending", hear, "retrying", f"{age}<{SIGMA}", reset)
    net.edge("sending", "finish", "waiting", f"{age}=={LAMBDA}")
    net.edge("sending", "overrun", "sending", f"{age}>={2 * SIGMA}")
    for event in ("begin", "defer", "finish", "overrun", hear):
        net.together(event, "bus", name)


def automata(stations: int, detect: int) -> str:
    net = Network("csmacd")
    add_bus(net, stations, detect)
    for station in range(stations):
        add_station(net, station)
    return net.text()


def labels(stations: int, goal: str) -> list[str]:
    if goal == "unnoticed":
        return ["bus_unnoticed"]
    return ["bus_quiet", *(f"station{station}_retrying" for station in range(stations))]


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    for n, detect, goal, verdict in SETTINGS[size]:
        system = automata(n, detect)
        yield Trial(
            f"CSMA/CD, N={n}, detect={detect}, `{goal}`",
            tools.check([CIRCA, OPENCL, CUDA], SPECS / "csmacd.tmsr", goal, N=n, detect=detect)
            + tools.tchecker(size, [system], labels(n, goal)),
            (verdict,),
            targets=TARGETS if size is Size.BASE else (),
        )
