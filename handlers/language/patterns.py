"""Patterns over the parts of a line, such as "CANCEL UNIT (,? UNIT)*".

A name matches a part that has that tag. Brackets, `|`, `?`, `*` and `+` are as in a regular expression.
Every way of matching is followed at once, as a set of positions, so no line is slow to match.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence

Positions = int
"""A set, in which bit n stands for the place before part n."""
_TOKEN = re.compile(r"[()|?*+]|[^\s()|?*+]+")


class Tagged:
    """Where each tag stands in a line. A pattern may pass over the parts that have the tag `skipping`."""

    def __init__(self, tags: Iterable[frozenset[str]], skipping: str = "") -> None:
        self._places: dict[str, Positions] = defaultdict(int)
        for index, each in enumerate(tags):
            for tag in each:
                self._places[tag] |= 1 << index
        self._skipped = self._places.get(skipping, 0)

    def after(self, tag: str, at: Positions) -> Positions:
        places = self._places.get(tag, 0)
        while places and (further := (at & self._skipped) << 1 & ~at):
            at |= further
        return (at & places) << 1


_Step = Callable[[Tagged, Positions], Positions]


class Pattern:
    def __init__(self, source: str) -> None:
        tokens = _TOKEN.findall(source)[::-1]
        self.names = {token for token in tokens if token not in "()|?*+"}
        self._step = _either(tokens)

    def ends(self, line: Tagged, start: int) -> list[int]:
        """Where each match from there ends, the longest first."""
        ends = self._step(line, 1 << start)
        return [end for end in range(ends.bit_length() - 1, start, -1) if ends >> end & 1]


def _either(tokens: list[str]) -> _Step:
    ways = [_sequence(tokens)]
    while tokens and tokens.pop() == "|":
        ways.append(_sequence(tokens))

    def step(line: Tagged, at: Positions) -> Positions:
        ends = 0
        for way in ways:
            reached = at
            for each in way:
                if not (reached := each(line, reached)):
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


def _named(tag: str) -> _Step:
    return lambda line, at: line.after(tag, at)


def _repeated(once: _Step, how: str) -> _Step:
    def step(line: Tagged, at: Positions) -> Positions:
        ends = once(line, at)
        while how != "?" and (further := once(line, ends) & ~ends):
            ends |= further
        return ends if how == "+" else ends | at

    return step
