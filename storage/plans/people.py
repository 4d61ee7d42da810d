"""Reads people.csv."""

import re
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, timedelta
from time import strptime
from typing import get_args

from domain.model.plan import Person, Role
from storage.plans.apparatus import name_in
from storage.plans.cells import listed, plain
from storage.plans.phones import phone_fault
from storage.plans.problems import BadValue, ProblemList, choose_from, closest, quoted
from storage.plans.tables import Row
from storage.plans.vocabulary import Vocabulary

ROLES: tuple[Role, ...] = get_args(Role)
PLATFORMS = ("slack", "telegram")
_EXCEL_DAY_ZERO = date(1899, 12, 30)
_DAY_FORMS = (
    *("%Y-%m-%d", "%Y/%m/%d", "%m/%d/%y", "%m/%d/%Y"),
    *("%d %b %Y", "%d %B %Y", "%d-%b-%y", "%d-%b-%Y", "%b %d, %Y", "%B %d, %Y"),
)
_ROUNDED = re.compile(r"\d(?:[.,]\d+)?E\+?\d+", re.IGNORECASE)


def read_people(
    rows: Iterable[Row], fire_agencies: Mapping[str, str], vocabulary: Vocabulary, problems: ProblemList
) -> list[Person]:
    people, agencies = [], dict(fire_agencies)
    offices = set(map(plain, vocabulary.rules.offices))
    first_rows: dict[tuple[str, str], int] = {}
    for row in rows:
        try:
            name = name_in(row, "name")
        except BadValue as bad:
            problems.errors.append(row.problem(bad.cause, bad.fix))
            continue
        roles, accounts = _roles(row, problems), _accounts(row, problems)
        for what, value in (("name", name), *((f"{p}_id", account) for p, account in accounts.items())):
            if (first := first_rows.setdefault((what, value.casefold()), row.number)) != row.number:
                cause = f"The {what} {quoted(value)} is a duplicate of row {first}."
                problems.errors.append(row.problem(cause, f"Give each person one row and their own {what}."))
        agency = row["agency"] or "County"
        if "officer" in roles and fire_agencies and plain(agency) not in (*fire_agencies, *offices):
            near = closest(agency, fire_agencies.values(), 60)
            fix = f"Did you mean {quoted(near)}?" if near else "Spell the agency as units.csv does."
            cause = f"{name} is an officer of {quoted(agency)}, which has no station."
            problems.warnings.append(row.problem(cause, fix))
        if fault := phone_fault(row["phone"]):
            problems.warnings.append(row.problem(fault.cause, fault.fix))
        people.append(
            Person(
                name=name,
                agency=agencies.setdefault(plain(agency), agency),
                roles=roles,
                accounts=accounts,
                qualifications=_qualifications(row, vocabulary, problems),
                rank=row["rank"],
                phone=row["phone"],
                email=row["email"],
                certificates=tuple(listed(row["certificates"])),
                appointed=_day(row, "appointed", problems),
                trained=_day(row, "trained", problems),
                attended=_day(row, "attended", problems),
            )
        )
    return people


def account_id(platform: str, cell: str) -> str:
    if _ROUNDED.fullmatch(cell):
        cause = f"The {platform}_id {quoted(cell)} was rounded by a spreadsheet, and its digits are lost."
        raise BadValue(cause, "Format the column as Text and type the id again.")
    if platform == "slack":
        return found[1] if (found := re.fullmatch(r"<?@([UW][A-Z0-9]+)>?", cell)) else cell
    if re.fullmatch(r"\d{1,3}(?:[,.' ’]\d{3})+(?:[.,]00?)?|\d+[.,]00?", cell):
        return re.sub(r"[.,]00?$|\D", "", cell)
    return cell


def _day(row: Row, column: str, problems: ProblemList) -> date | None:
    """Excel rewrites a date in the machine's own form, which in a US county has the month first."""
    cell = re.sub(r"[ T]\d\d?:\d\d.*", "", row[column])
    if re.fullmatch(r"\d{5}", cell):
        return _EXCEL_DAY_ZERO + timedelta(days=int(cell))
    for form in _DAY_FORMS:
        with suppress(ValueError):
            return date(*strptime(cell, form)[:3])
    if cell:
        cause = f"{quoted(row[column])} under {column} is not a date, so it is ignored."
        problems.warnings.append(row.problem(cause, "Write it as 2026-07-04 or 7/4/2026."))
    return None


def _roles(row: Row, problems: ProblemList) -> tuple[Role, ...]:
    roles: list[Role] = []
    for item in listed(row["roles"].casefold()):
        words = [word.removesuffix("s") for word in plain(item).split() if word != "and"]
        if all(word in ROLES for word in words):
            roles += [role for word in words for role in ROLES if role == word]
        else:
            problems.errors.append(row.problem(f"{quoted(item)} is not a role.", choose_from(item, ROLES)))
    return tuple(dict.fromkeys(roles)) or ("member",)


def _accounts(row: Row, problems: ProblemList) -> dict[str, str]:
    accounts = {}
    for platform in PLATFORMS:
        try:
            account = account_id(platform, row[f"{platform}_id"])
        except BadValue as bad:
            problems.errors.append(row.problem(bad.cause, bad.fix))
            continue
        if not account:
            continue
        if platform == "telegram" and not re.fullmatch(r"[0-9]+", account):
            cause = f"The telegram_id {quoted(account)} is not a person's number, so it is ignored."
            problems.warnings.append(row.problem(cause, "Use their numeric id, not a user name or phone."))
            continue
        if platform == "slack" and not re.fullmatch(r"[UW][A-Z0-9_]+", account):
            cause = f"The slack_id {quoted(account)} does not look like a member id, such as U012AB3CD."
            problems.warnings.append(row.problem(cause, 'Use "Copy member ID" in their Slack profile.'))
        accounts[platform] = account
    return accounts


def _qualifications(row: Row, vocabulary: Vocabulary, problems: ProblemList) -> tuple[str, ...]:
    codes = []
    for item in listed(row["qualifications"]):
        spaced = [vocabulary.position(word) for word in item.split()]
        if code := vocabulary.position(item):
            codes.append(code)
        elif all(spaced):
            codes += filter(None, spaced)
        else:
            cause = f"The qualification {quoted(item)} is not a position, so it is ignored."
            fix = f"{choose_from(item, vocabulary.rules.positions)} A new one goes under [positions]."
            problems.warnings.append(row.problem(cause, fix))
    return tuple(dict.fromkeys(codes))
