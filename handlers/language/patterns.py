"""Patterns over the parts of a line, such as "CANCEL UNIT (,? UNIT)*".

A name matches a part that has that tag, and after `~` only the very next part. Brackets, `|`, `?`, `*` and
`+` are as in a regular expression. Every way of matching is followed at once, so no line is slow to match.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

Positions = int
"""A set, in which bit n stands for the place before part n."""
_TOKEN = re.compile(r"[()|?*+]|[^\s()|?*+]+")


class Tagged:
    """Where each tag stands in a line. Between its names, a pattern passes over parts tagged `skipping`."""

    def __init__(self, tags: Iterable[frozenset[str]], skipping: str = "") -> None:
        self.places: dict[str, Positions] = defaultdict(int)
        for index, each in enumerate(tags):
            for tag in each:
                self.places[tag] |= 1 << index
        self.skipped = self.places.get(skipping, 0)


_Step = Callable[[dict[str, Positions], Positions, Positions], Positions]
"""From the tags' places, the parts that may be skipped, and where matches have got to."""


class Pattern:
    def __init__(self, source: str) -> None:
        self._step = _either(_TOKEN.findall(source)[::-1])

    def ends(self, line: Tagged, start: int) -> list[int]:
        """Where each match from there ends, the longest first."""
        ends = self._step(line.places, line.skipped & ~(1 << start), 1 << start)
        return [end for end in range(ends.bit_length() - 1, start, -1) if ends >> end & 1]


def _either(tokens: list[str]) -> _Step:
    ways = [_sequence(tokens)]
    while tokens and tokens.pop() == "|":
        ways.append(_sequence(tokens))

    def step(places: dict[str, Positions], skipped: Positions, at: Positions) -> Positions:
        ends = 0
        for way in ways:
            reached = at
            for each in way:
                if not (reached := each(places, skipped, reached)):
                    break
            ends |= reached
        return ends

    return step


def _sequence(tokens: list[str]) -> Sequence[_Step]:
    steps: list[_Step] = []
    while tokens and tokens[-1] not in "|)":
        token = tokens.pop()
        if token in "?*+":
            steps[-1] = _repeated(steps[-1], token)
        else:
            steps.append(_either(tokens) if token == "(" else _named(token))
    return steps


def _named(name: str) -> _Step:
    tag, skips = name.removeprefix("~"), not name.startswith("~")

    def step(places: dict[str, Positions], skipped: Positions, at: Positions) -> Positions:
        if not (where := places.get(tag, 0)):
            return 0
        while skips and (further := (at & skipped) << 1 & ~at):
            at |= further
        return (at & where) << 1

    return step


def _repeated(once: _Step, how: str) -> _Step:
    def step(places: dict[str, Positions], skipped: Positions, at: Positions) -> Positions:
        ends = once(places, skipped, at)
        while ends and how != "?" and (further := once(places, skipped, ends) & ~ends):
            ends |= further
        return ends if how == "+" else ends | at

    return step
