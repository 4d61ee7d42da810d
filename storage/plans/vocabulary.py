"""Looks up the plan's kinds and positions by any word that the plan has for them."""

from domain.model.plan import Plan, Typing
from storage.plans.cells import key


class Vocabulary:
    def __init__(self, rules: Plan) -> None:
        self.rules = rules
        self._kinds: dict[str, tuple[Typing, ...]] = {}
        self._positions: dict[str, str] = {}
        for name, kind in rules.kinds.items():
            self._kinds |= {key(word): (Typing(kind=name),) for word in (kind.label, kind.plural) if word}
        for word, meant in rules.words.items():
            meanings = meant if isinstance(meant, tuple) else (meant,)
            typings = (Typing(kind=m) if isinstance(m, str) else m for m in meanings)
            if kinds := tuple(typing for typing in typings if typing.kind in rules.kinds):
                self._kinds[key(word)] = kinds
            elif isinstance(meant, str) and meant in rules.positions:
                self._positions[key(word)] = meant
        self._kinds |= {key(name): (Typing(kind=name),) for name in rules.kinds}
        self._positions |= {key(title): code for code, title in rules.positions.items()}
        self._positions |= {key(code): code for code in rules.positions}

    def kinds(self, word: str) -> tuple[Typing, ...]:
        """Everything that the word may mean, the commonest first."""
        return self._kinds.get(key(word)) or self._kinds.get(key(word).removesuffix("s"), ())

    def position(self, word: str) -> str | None:
        return self._positions.get(key(word))

    def assumed_type(self, typing: Typing) -> int | None:
        """A brush truck with no type would pass for a structure engine, so it takes the lightest type."""
        usual = self.rules.kinds[typing.kind].usual_types
        return max(typing.types) if typing.types and not {*typing.types} & {*usual} else None
