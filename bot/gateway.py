"""Text, e-mail and pager gateways, through Apprise: for someone whom chat has not reached."""

import asyncio
import logging
import re
from collections.abc import Sequence
from urllib.parse import quote

from bot.platform import Outgoing, StartError, Undeliverable
from domain.plan import Person

_FIELD = re.compile(r"\{(phone|email|name)\}")
_SAMPLE = Person(name="duty", agency="County", roles=(), phone="2025550102", email="duty@example.org")


class Gateway:
    def __init__(self, templates: Sequence[str]) -> None:
        """Each is an Apprise address in which {phone}, {email} or {name} stands for the person's."""
        self._templates = templates
        if not templates:
            return
        try:
            import apprise
        except ImportError:
            raise StartError("TONEOUT_APPRISE_URLS needs Apprise. Run: pip install '.[apprise]'") from None
        # Its messages can quote an address, password and all.
        logging.getLogger("apprise").setLevel(logging.CRITICAL)
        for number, template in enumerate(templates, 1):
            which = f"Address {number} of TONEOUT_APPRISE_URLS"
            if not _FIELD.search(template):
                raise StartError(f"{which} names nobody. Put {{phone}}, {{email}} or {{name}} in it.")
            if not apprise.Apprise().add(_filled(template, _SAMPLE)):
                raise StartError(f"{which} is not one that Apprise knows. Check it against Apprise's list.")

    def reaches(self, person: Person) -> bool:
        return any(_filled(template, person) for template in self._templates)

    async def send(self, person: Person, message: Outgoing) -> None:
        """To every address that they have. One success is enough."""
        addresses = [address for template in self._templates if (address := _filled(template, person))]
        card = message.card
        body = card.text.partition("\n")[2] or card.title
        if not any(await asyncio.gather(*(asyncio.to_thread(_send, a, card.title, body) for a in addresses))):
            raise Undeliverable("neither chat nor the text and e-mail gateway took it")


def _send(address: str, title: str, body: str) -> bool:
    import apprise

    sender = apprise.Apprise()
    return bool(sender.add(address) and sender.notify(body, title, body_format=apprise.NotifyFormat.TEXT))


def _filled(template: str, person: Person) -> str:
    """Empty if they lack a field that it needs."""
    values = {"phone": re.sub(r"[^0-9+]", "", person.phone), "email": person.email, "name": person.name}
    if not all(values[name] for name in _FIELD.findall(template)):
        return ""
    return _FIELD.sub(lambda field: quote(values[field[1]], safe=""), template)
