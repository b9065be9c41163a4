"""Matching and renaming: a protocol with fresh names and no timing, beside Maude."""

from collections.abc import Iterator

from harness.tools import CPU, CUDA, MAUDE, MODELS, OPENCL, Tools
from harness.trial import REACHABLE, UNREACHABLE, Size, Trial, higher_rate

SETTINGS = {
    Size.QUICK: [(3, "shared_key"), (3, "two_inside")],
    Size.BASE: [(6, "shared_key")],
    Size.TENFOLD: [(7, "shared_key")],
}
# Each goal's verdict, and the key of the second client in Maude's pattern.
GOALS = {"shared_key": (UNREACHABLE, "K:Name"), "two_inside": (REACHABLE, "L:Name")}
TARGETS = [higher_rate("Tickets: states/s over Maude's", CPU, MAUDE, 20)]


def states(clients: int) -> int:
    """A client that has joined is at one of 9 stages, or alone at one of the gate's 2."""
    return sum(9**n + 2 * n * 9**n // 9 for n in range(1, clients + 1))


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    variants = [CPU] if size is Size.TENFOLD else [CPU, OPENCL, CUDA]
    for clients, goal in SETTINGS[size]:
        verdict, key = GOALS[goal]
        pattern = f"Inside(C:Nat, K:Name, S:Name) Inside(D:Nat, {key}, T:Name) Rest:Soup"
        yield Trial(
            f"Tickets, N={clients}, `{goal}`",
            tools.check(variants, MODELS / "tickets.tmsr", goal, N=clients)
            + tools.maude(size, MODELS / "tickets.maude", f"start({clients})", pattern),
            (verdict,),
            count=states(clients) if verdict == UNREACHABLE else None,
            targets=TARGETS if size is Size.BASE else (),
        )
