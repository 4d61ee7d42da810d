"""Events that change a rotation list."""

from datetime import datetime

from domain.events.base import Event
from domain.model.county import County
from domain.model.rotation import Move, Rotation, Season


class RotationEvent(Event):
    name: str

    def apply(self, county: County, at: datetime) -> None:
        self.change(county.rotations.setdefault(self.name, Rotation()), at)

    def change(self, rotation: Rotation, at: datetime) -> None:
        raise NotImplementedError


class Rotated(RotationEvent, stored_as="rotation.rotated"):
    member: str
    why: str
    incident: int | None = None
    forfeit: bool = False
    for_absence: bool = False

    def change(self, rotation: Rotation, at: datetime) -> None:
        before = rotation.turns.get(self.member, 0) if self.forfeit else None
        rotation.turns[self.member] = max(rotation.turns.values(), default=0) + 1
        rotation.note(Move(at, self.member, "to the bottom", self.why, self.incident, before))
        if self.for_absence:
            rotation.away_since[self.member] = None


class PlaceKept(RotationEvent, stored_as="rotation.place_kept"):
    member: str
    why: str
    incident: int

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.note(Move(at, self.member, "kept its place", self.why, self.incident, kept=True))


class PlaceRestored(RotationEvent, stored_as="rotation.place_restored"):
    member: str
    turn: int
    why: str
    incident: int

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.turns[self.member] = self.turn
        rotation.note(Move(at, self.member, "back to its place", self.why, self.incident))


class Corrected(RotationEvent, stored_as="rotation.corrected"):
    member: str
    order: tuple[str, ...]
    why: str
    by: str

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.turns = {member: turn for turn, member in enumerate(self.order, 1)}
        for move in rotation.moves:
            move.forfeited_from = None
        why = f"corrected by {self.by}" + (f": {self.why}" if self.why else "")
        rotation.note(Move(at, self.member, f"to place {self.order.index(self.member) + 1}", why))


class TakenOff(RotationEvent, stored_as="rotation.taken_off"):
    member: str
    until: datetime | None
    by: str

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.off_until[self.member] = self.until


class PutBack(RotationEvent, stored_as="rotation.put_back"):
    member: str
    by: str | None
    """None when the date that was given has come."""

    def change(self, rotation: Rotation, at: datetime) -> None:
        del rotation.off_until[self.member]


class AbsencesNoted(RotationEvent, stored_as="rotation.absences_noted"):
    away: tuple[str, ...]

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.away_since = {member: rotation.away_since.get(member, at) for member in self.away}


class SeasonSet(RotationEvent, stored_as="rotation.season_set"):
    season: Season
    by: str

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.season = self.season


class DeckChanged(RotationEvent, stored_as="rotation.deck_changed"):
    came_on: tuple[str, ...]
    went_off: tuple[str, ...]
    season_turns_at: datetime | None

    def change(self, rotation: Rotation, at: datetime) -> None:
        rotation.on_deck = [*(m for m in rotation.on_deck if m not in self.went_off), *self.came_on]
        rotation.season_turns_at = self.season_turns_at
