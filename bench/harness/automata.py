"""Writes networks of timed automata in TChecker's file format."""

from __future__ import annotations


def attributes(**values: str | None) -> str:
    written = (f"{name}:{value}" for name, value in values.items() if value is not None)
    return "{" + " : ".join(written) + "}"


class Network:
    """Locations and edges go to the automaton that was begun last. Events need no declaration."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.events: set[str] = set()
        self.lines: list[str] = []
        self.automaton = ""

    def clock(self, name: str) -> None:
        self.lines.append(f"clock:1:{name}")

    def counter(self, name: str, most: int) -> None:
        """An integer from 0 to `most`, which starts at 0."""
        self.lines.append(f"int:1:0:{most}:0:{name}")

    def begin(self, automaton: str, initial: str, invariant: str | None = None) -> None:
        self.automaton = automaton
        self.lines.append(f"process:{automaton}")
        self.location(initial, invariant, initial="")

    def location(self, name: str, invariant: str | None = None, **more: str) -> None:
        """Its label is AUTOMATON_NAME."""
        details = attributes(labels=f"{self.automaton}_{name}", invariant=invariant, **more)
        self.lines.append(f"location:{self.automaton}:{name}{details}")

    def edge(
        self, source: str, event: str, target: str, when: str | None = None, do: str | None = None
    ) -> None:
        self.events.add(event)
        details = attributes(provided=when, do=do)
        self.lines.append(f"edge:{self.automaton}:{source}:{target}:{event}{details}")

    def together(self, event: str, *automata: str) -> None:
        self.lines.append("sync:" + ":".join(f"{automaton}@{event}" for automaton in automata))

    def text(self) -> str:
        events = [f"event:{event}" for event in sorted(self.events)]
        return "\n".join([f"system:{self.name}", *events, *self.lines, ""])
