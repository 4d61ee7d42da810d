"""Turns a county's roster into the rows of people.csv."""

import re
from collections import Counter
from collections.abc import Mapping

from domain.model.plan import Person, Role
from storage.importing.options import Report
from storage.plans.apparatus import MOST_NAME
from storage.plans.cells import key, listed, plain
from storage.plans.people import PLATFORMS, ROLES, account_id
from storage.plans.problems import BadValue, quoted
from storage.plans.tables import Row
from storage.plans.vocabulary import Vocabulary

# No rank makes an admin, and a training or EMS coordinator does not run the county's mutual aid.
_RANKS: tuple[tuple[Role, re.Pattern[str]], ...] = (
    ("member", re.compile(r"\b(?:ex|past|former|ret|retired|emeritus)\b")),
    ("coordinator", re.compile(r"^(?:county )?(?:(?:fire |mutual aid )coordinator|duty officer)$")),
    ("dispatcher", re.compile(r"\b(?:dispatch|dispatcher|telecommunicator)\b")),
    (
        "officer",
        re.compile(
            r"\b(?:chief|captain|capt|cpt|lieutenant|lieut|lt|bc|(?:company|fire) officer)\b|^officer$"
        ),
    ),
)


def read_people(
    rows: list[Row], agencies: Mapping[str, str], default_agency: str, vocabulary: Vocabulary, report: Report
) -> list[Person]:
    people: dict[str, Person] = {}
    holders: dict[tuple[str, str], Row] = {}
    unknown: Counter[str] = Counter()
    for row in rows:
        name = row["name"] or f"{row['first_name']} {row['last_name']}".strip()
        agency = agencies.get(row["agency"], default_agency)
        if not key(name) or len(name) > MOST_NAME:
            report.unused.append(row.problem("It has no usable name.", "Add the person to people.csv."))
            continue
        if (namesake := people.get(name.casefold())) and namesake.agency != agency:
            name = f"{name} ({agency})"[:MOST_NAME]
            report.changed.append(row.problem("Another agency has someone of that name.", f"This is {name}."))
        if name.casefold() in people:
            report.unused.append(row.problem(f"{name} is already listed.", ""))
            continue
        held = {item: vocabulary.position(item) for item in listed(row["qualifications"])}
        unknown.update(item for item, code in held.items() if code is None)
        people[name.casefold()] = Person(
            name=name,
            agency=agency,
            roles=_roles(row, report),
            accounts=_accounts(row, holders, report),
            qualifications=tuple(dict.fromkeys(filter(None, held.values()))),
            rank=row["rank"],
            phone=row["phone"],
            email=row["email"],
        )
    if unknown:
        names = ", ".join(quoted(name) for name, _ in unknown.most_common(20))
        report.assume(f"Qualifications that are not positions in the plan can be left out: {names}.")
    return list(people.values())


def _roles(row: Row, report: Report) -> tuple[Role, ...]:
    roles: list[Role] = []
    for item in listed(row["roles"]):
        named = [role for role in ROLES if role == key(item).removesuffix("s")]
        roles += named or [_by_rank(item, report)]
    if not roles and row["rank"]:
        roles.append(_by_rank(row["rank"], report))
    return tuple(dict.fromkeys(roles)) or ("member",)


def _by_rank(rank: str, report: Report) -> Role:
    role: Role = next((role for role, pattern in _RANKS if pattern.search(plain(rank))), "member")
    report.assume(f"{quoted(rank)} has the role {role}.")
    return role


def _accounts(row: Row, holders: dict[tuple[str, str], Row], report: Report) -> dict[str, str]:
    accounts = {}
    for platform in PLATFORMS:
        try:
            if account := account_id(platform, row[f"{platform}_id"]):
                first = holders.setdefault((platform, account.casefold()), row)
                if first is not row:
                    raise BadValue(
                        f"The {platform}_id is also in row {first.number}.", "Give each their own."
                    )
                accounts[platform] = account
        except BadValue as bad:
            report.changed.append(row.problem(f"{bad.cause} The person is kept without it.", bad.fix))
    return accounts
