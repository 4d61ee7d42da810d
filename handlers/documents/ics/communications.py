"""ICS 205. The plan knows channels by name, so frequencies and tones stay blank."""

from handlers.documents.dossier import Dossier
from handlers.documents.paper import Type
from handlers.documents.sheet import LEFT, TOP, Column, Sheet
from handlers.documents.wanted import Wanted
from handlers.messages.wording import present

_CHANNELS = (
    Column("Zone Grp.", 31),
    Column("Ch\n#", 22),
    Column("Function", 86),
    Column("Channel Name/Trunked Radio System Talkgroup", 99),
    Column("Assignment", 63),
    Column("RX Freq\nN or W", 45),
    Column("RX Tone/NAC", 54),
    Column("TX Freq\nN or W", 45),
    Column("TX Tone/NAC", 54),
    Column("Mode\n(A, D, or M)", 59),
    Column("Remarks", 162),
)


def ics205(dossier: Dossier, wanted: Wanted) -> bytes:
    sheet = Sheet(dossier, "INCIDENT RADIO COMMUNICATIONS PLAN (ICS 205)", "ICS 205", landscape=True)
    incident, period = dossier.incident, wanted.periods(dossier)[-1]
    rows = sheet.rows(
        _CHANNELS,
        (
            ("", "", use, name, users, "", "", "", "", "", remark)
            for use, name, users, remark in _channels(dossier)
        ),
    )
    contact = dossier.detail("contact")
    instructions = present(
        f"Incident contact: {contact}" if contact else None,
        *(f"No {use} channel was free." for use, channel in incident.channels.items() if not channel),
    )
    while rows or not sheet.page:
        sheet.new_page()
        sheet.block(LEFT, TOP, 230, 48, "1. Incident Name:", incident.label)
        sheet.block(LEFT + 230, TOP, 242, 48, "2. Date/Time Prepared:")
        sheet.blank(LEFT + 234, TOP + 18, 200, "Date:", dossier.date(dossier.now), ruled=False)
        sheet.blank(LEFT + 234, TOP + 33, 200, "Time:", dossier.clock(dossier.now), ruled=False)
        sheet.block(LEFT + 472, TOP, 248, 48, "3. Operational Period:")
        sheet.period(LEFT + 476, TOP + 18, 236, period, gap=15)
        y = sheet.headings(
            LEFT, sheet.band(TOP + 48, "4. Basic Radio Channel Use:"), 36, _CHANNELS, Type(8.5)
        )
        sheet.table(LEFT, y, y + 264, _CHANNELS, rows, least=33)
        foot = sheet.bottom - 36
        sheet.block(
            LEFT, y + 264, sheet.span, foot - y - 264, "5. Special Instructions:", "\n".join(instructions)
        )
        sheet.block(LEFT, foot, sheet.span, 36, "6. Prepared by (Communications Unit Leader):")
        sheet.blank(LEFT + 222, foot + 3, 230, "Name:")
        sheet.blank(LEFT + 462, foot + 3, 252, "Signature:")
        sheet.block(LEFT, foot + 20, 144, 16, "ICS 205")
        sheet.block(LEFT + 144, foot + 20, 144, 16, "IAP Page _____")
        sheet.blank(LEFT + 300, foot + 22, 414, "Date/Time:", dossier.local(dossier.now))
    return sheet.finish()


def _channels(dossier: Dossier) -> list[tuple[str, str, str, str]]:
    incident = dossier.incident
    channels = [
        ("Travel" if incident.destination else "Command", dossier.detail("channel"), "All units", ""),
        ("Tactical", dossier.detail("tactical"), "Operations", ""),
        *(
            ("Tactical", name, "Operations", dossier.words(use))
            for name, use in incident.added_channels.items()
        ),
        ("Support", incident.channels.get("secondary", ""), "Staging", "Later units respond and stage on it"),
        ("Air", incident.channels.get("air", ""), "Aircraft", "Aircraft only, and not patched"),
    ]
    return [channel for channel in channels if channel[1]]
