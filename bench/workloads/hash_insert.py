"""The machine's limit: hash_insert.c stores as many keys as `fischer-paper` stores states."""

from collections.abc import Iterator

from harness.tools import Tools
from harness.trial import Answer, Entrant, Size, Trial

KEYS = {Size.QUICK: 100_000, Size.BASE: 10_000_000, Size.TENFOLD: 100_000_000}


def trials(tools: Tools, size: Size) -> Iterator[Trial]:
    program = str(tools.circa.parent / "bench/hash_insert")
    keys = KEYS[size]
    entrants = [
        Entrant(name, [[program, str(keys), str(threads)]], lambda text: Answer((), int(text)))
        for name, threads in (("2 threads", 2), ("1 thread", 1))
    ]
    yield Trial("Bare hash inserts, three of each key", entrants, (), count=keys, unit="key")
