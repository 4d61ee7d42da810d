"""Reads county.toml, and merges it over its preset and base.toml."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args
from zoneinfo import ZoneInfo, available_timezones

from pydantic import BaseModel, ValidationError

from domain.model.plan import Plan
from storage.plans.cells import clean, key
from storage.plans.problems import BadValue, PlanError, Problem, ProblemList, choose_from, closest, quoted
from storage.plans.text import MEGABYTE, decode, read_bytes

FILE = "county.toml"
PRESETS = Path(__file__).parent.parent / "presets"
_BASE = "base"
_REQUIRED = {"name": "Example County", "timezone": "America/Chicago", "preset": "williamson"}
_FROM_TABLES = ("stations", "units", "people")
_PLAIN = str.maketrans("“”„‘’\u00a0\u202f", '"""\'\'  ', "\u200b")
_US_ZONES = {
    "America/New_York": ("eastern", "et", "est", "edt"),
    "America/Chicago": ("central", "ct", "cst", "cdt"),
    "America/Denver": ("mountain", "mt", "mst", "mdt"),
    "America/Los_Angeles": ("pacific", "pt", "pst", "pdt"),
}

Toml = dict[str, Any]


@dataclass(frozen=True)
class RulesText:
    """The text of county.toml, kept to say which line a key is on."""

    text: str = ""

    def problem(self, path: tuple[str | int, ...], cause: str, fix: str) -> Problem:
        lines, found = self.text.split("\n"), None
        for part in path:
            written = re.compile(rf"""^[^#]*?(?<![\w-]){re.escape(str(part))}["']?\s*[=.\]]""", re.IGNORECASE)
            if isinstance(part, str):
                found = next((at for at in range(found or 0, len(lines)) if written.match(lines[at])), found)
        return Problem(FILE, None if found is None else found + 1, cause, fix)


def preset_names() -> list[str]:
    return sorted(path.stem for path in PRESETS.glob("*.toml") if path.stem != _BASE)


def preset_name(typed: str) -> str:
    if (name := next((name for name in preset_names() if key(name) == key(typed)), None)) is None:
        raise BadValue(f"There is no preset {quoted(typed)}.", f"Use one of: {', '.join(preset_names())}.")
    return name


def zone_name(typed: str) -> str:
    name = typed.strip()
    # "EST" is a zone, but one with no summer time: the log would be an hour out.
    spoken = re.sub(r"( standard| daylight)? time$", "", name.casefold())
    meant = next((zone for zone, words in _US_ZONES.items() if spoken in words), None)
    if meant is None:
        try:
            return ZoneInfo(name).key
        except (KeyError, ValueError, OSError):
            zones = {zone.casefold(): zone for zone in sorted(available_timezones())}
        if same := zones.get(name.casefold().replace(" ", "_")):
            return same
        meant = closest(name, zones.values())
    fix = f"Did you mean {quoted(meant)}?" if meant else 'Use a name such as "America/Chicago".'
    raise BadValue(f"{quoted(typed)} is not the name of a time zone.", fix)


def preset_rules(preset: str, own: Toml | None = None) -> Plan:
    """A plan with no stations, units or people yet."""
    values: Toml = {"name": "", "timezone": "UTC", "preset": preset}
    for name in dict.fromkeys((_BASE, preset)):
        values = _merged(values, tomllib.loads((PRESETS / f"{name}.toml").read_text(encoding="utf-8")))
    taken = _own_names(values, own or {})
    values["words"] = {word: meant for word, meant in values["words"].items() if _stem(word) not in taken}
    return Plan.model_validate(_merged(values, own or {}))


def _own_names(preset: Toml, own: Toml) -> set[str]:
    """What the county calls its own packages, kinds and positions. These outrank the preset's words."""
    names: list[object] = []
    for section in ("packages", "kinds", "positions"):
        entries = own.get(section)
        for name, entry in entries.items() if isinstance(entries, dict) else ():
            fields = entry if isinstance(entry, dict) else {"label": entry}
            if name not in preset.get(section, {}) or "parts" in fields:
                names += [name, fields.get("label"), fields.get("plural")]
    return {_stem(name) for name in names if isinstance(name, str)}


def _stem(name: str) -> str:
    return key(name).removesuffix("s")


def read_rules(folder: Path, problems: ProblemList) -> tuple[Plan, RulesText]:
    """What is wrong is reported and left out, so that the other files can still be checked."""
    try:
        source, own = _parse(folder / FILE, problems)
    except PlanError as error:
        problems.errors += error.problems
        return preset_rules(_BASE), RulesText()

    def report(path: tuple[str | int, ...], cause: str, fix: str) -> None:
        problems.errors.append(source.problem(path, cause, fix))

    for name, tidy in (("name", clean), ("timezone", zone_name), ("preset", preset_name)):
        value = own.pop(name, None)
        try:
            if not isinstance(value, str) or not value.strip():
                fix = f'Write {name} = "{_REQUIRED[name]}" or the like, above the first [section].'
                raise BadValue(f"{quoted(name)} is missing or is not text.", fix)
            own[name] = tidy(value)
        except BadValue as bad:
            report((name,), bad.cause, bad.fix)
    for name in _FROM_TABLES:
        if own.pop(name, None) is not None:
            report((name,), f"{quoted(name)} does not belong here.", f"List them in {name}.csv.")

    preset = own.get("preset", _BASE)
    try:
        return preset_rules(preset, own), source
    except ValidationError as error:
        faults = {path: (cause, fix) for path, cause, fix in map(_explain, error.errors())}
    for path, (cause, fix) in faults.items():
        report(path, cause, fix)
        section = own.get(str(path[0]))
        if not (isinstance(section, dict) and len(path) > 1):
            own.pop(str(path[0]), None)
        elif path[0] == "kinds":
            section[path[1]] = {"label": path[1]}  # its units are not at fault
        else:
            section.pop(path[1], None)
    try:
        return preset_rules(preset, own), source
    except ValidationError:
        return preset_rules(preset), source


def _parse(path: Path, problems: ProblemList) -> tuple[RulesText, Toml]:
    text, doubt = decode(read_bytes(path, MEGABYTE), FILE)
    problems.warnings += [doubt] if doubt else []
    try:
        try:
            values = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            # Word processors and web pages curl quotation marks and harden spaces.
            values = tomllib.loads(text.translate(_PLAIN))
    except tomllib.TOMLDecodeError as error:
        what, _, where = str(error).partition(" (at ")
        line = int(found[1]) if (found := re.match(r"line (\d+)", where)) else text.rstrip().count("\n") + 1
        cause = f"{quoted(text.split(chr(10))[line - 1].strip())} cannot be read ({what})."
        fix = 'Write each key once, as key = "text" or key = 5.0, and start a remark with #.'
        raise PlanError(Problem(FILE, line, cause, fix)) from None
    except (RecursionError, ValueError):
        raise PlanError(
            Problem(FILE, None, "A value is too long or too deeply nested.", "Remove it.")
        ) from None
    for section in ("words", "local_words", "packages", "call_signs"):
        if isinstance(values.get(section), dict):
            values[section] = {word.casefold(): meaning for word, meaning in values[section].items()}
    return RulesText(text), values


def _merged(under: Toml, over: Toml, section: str = "") -> Toml:
    merged = dict(under)
    for name, value in over.items():
        # A word's new meaning keeps nothing of its old one.
        deeper = isinstance(value, dict) and isinstance(under.get(name), dict) and section != "words"
        merged[name] = _merged(under[name], value, name) if deeper else value
    return merged


def _explain(fault: Any) -> tuple[tuple[str | int, ...], str, str]:
    path: tuple[str | int, ...] = fault["loc"]
    if path[0] == "words" and len(path) > 1:
        fix = 'Give a name such as "tender", or { kind = "engine", types = [6] }, or a list of those.'
        return path[:2], f"The meaning of {quoted(path[1])} cannot be read.", fix
    name = quoted(".".join(part for part in path if isinstance(part, str)))
    if fault["type"] == "extra_forbidden":
        return path, f"{name} is not a key.", _right_key(path)
    if fault["type"] == "missing":
        return path, f"{name} is missing.", "Add it."
    wanted = {
        "tuple_type": "It should be a list in [square brackets]",
        "model_type": "It should be a [section] of keys",
        "dict_type": "It should be a [section] of keys",
        "string_type": "It should be text in quotation marks",
    }.get(fault["type"], fault["msg"].replace("Input", "It", 1).partition(", unable")[0])
    return path, f"{name} cannot be {quoted(fault['input'])}.", f"{wanted}."


def _right_key(path: tuple[str | int, ...]) -> str:
    typed = str(path[-1])
    within: type[BaseModel] = Plan
    for part in path[:-1]:
        if isinstance(part, str) and part in within.model_fields:
            within = _model_in(within.model_fields[part].annotation) or within
    if typed in _REQUIRED:
        return "Move it above the first [section]."
    for section, field in Plan.model_fields.items():
        home = field.annotation
        if isinstance(home, type) and issubclass(home, BaseModel) and typed in home.model_fields:
            return f"Put it under [{section}]."
    return choose_from(typed, (name for name in within.model_fields if name not in _FROM_TABLES))


def _model_in(annotation: Any) -> type[BaseModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)
