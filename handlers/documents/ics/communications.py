"""ICS 205, the radio plan. Channels are known only by name, so frequencies and tones stay blank."""

from handlers.documents.folds.incident_record import IncidentRecord
from handlers.documents.form_scope import FormScope
from handlers.documents.pdf.form_writer import LEFT, TOP, Column, FormWriter
from handlers.documents.pdf.writer import Font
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


def ics205(record: IncidentRecord, scope: FormScope) -> bytes:
    form = FormWriter(record, "INCIDENT RADIO COMMUNICATIONS PLAN (ICS 205)", "ICS 205", landscape=True)
    incident, period = record.incident, scope.periods(record)[-1]
    rows = form.rows(
        _CHANNELS,
        (
            ("", "", use, name, users, "", "", "", "", "", remark)
            for use, name, users, remark in _channels(record)
        ),
    )
    contact = record.detail("contact")
    instructions = present(
        f"Incident contact: {contact}" if contact else None,
        *(f"No {use} channel was free." for use, channel in incident.channels.items() if not channel),
    )
    while rows or not form.page:
        form.new_page()
        form.block(LEFT, TOP, 230, 48, "1. Incident Name:", incident.label)
        form.block(LEFT + 230, TOP, 242, 48, "2. Date/Time Prepared:")
        form.blank(LEFT + 234, TOP + 18, 200, "Date:", record.date(record.now), ruled=False)
        form.blank(LEFT + 234, TOP + 33, 200, "Time:", record.clock(record.now), ruled=False)
        form.block(LEFT + 472, TOP, 248, 48, "3. Operational Period:")
        form.period(LEFT + 476, TOP + 18, 236, period, gap=15)
        y = form.headings(LEFT, form.band(TOP + 48, "4. Basic Radio Channel Use:"), 36, _CHANNELS, Font(8.5))
        form.table(LEFT, y, y + 264, _CHANNELS, rows, least=33)
        foot = form.bottom - 36
        form.block(
            LEFT, y + 264, form.span, foot - y - 264, "5. Special Instructions:", "\n".join(instructions)
        )
        form.block(LEFT, foot, form.span, 36, "6. Prepared by (Communications Unit Leader):")
        form.blank(LEFT + 222, foot + 3, 230, "Name:")
        form.blank(LEFT + 462, foot + 3, 252, "Signature:")
        form.block(LEFT, foot + 20, 144, 16, "ICS 205")
        form.block(LEFT + 144, foot + 20, 144, 16, "IAP Page _____")
        form.blank(LEFT + 300, foot + 22, 414, "Date/Time:", record.local(record.now))
    return form.finish()


def _channels(record: IncidentRecord) -> list[tuple[str, str, str, str]]:
    incident = record.incident
    channels = [
        ("Travel" if incident.destination else "Command", record.detail("channel"), "All units", ""),
        ("Tactical", record.detail("tactical"), "Operations", ""),
        *(
            ("Tactical", name, "Operations", record.words(use))
            for name, use in incident.added_channels.items()
        ),
        ("Support", incident.channels.get("secondary", ""), "Staging", "Later units respond and stage on it"),
        ("Air", incident.channels.get("air", ""), "Aircraft", "Aircraft only, and not patched"),
    ]
    return [channel for channel in channels if channel[1]]
