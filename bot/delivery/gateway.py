"""Sends texts, e-mail and pages through Apprise, to someone whom chat has not reached."""

import asyncio
import logging
import re
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from urllib.parse import quote

from bot.delivery.platform import Outgoing, StartError, Undeliverable
from domain.model.plan import Person
from storage.plans.phones import e164
from storage.plans.problems import BadValue

_FIELD = re.compile(r"\{(phone|email|name)\}")
_MAILBOX = re.compile(r"\{phone\}(?=@|%40)")
_AT_ONCE = 16
_SAMPLE = Person(name="duty", agency="County", roles=(), phone="2025550102", email="duty@example.org")


class Gateway:
    def __init__(self, templates: Sequence[str]) -> None:
        """Each is an Apprise address in which {phone}, {email} or {name} stands for the person's."""
        self._templates = templates
        # A pool for each, so that a slow one holds up neither the others nor the loop's own pool, in which
        # host names are looked up.
        self._pools = [ThreadPoolExecutor(_AT_ONCE, "gateway") for _ in templates]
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

    def close(self) -> None:
        for pool in self._pools:
            pool.shutdown(wait=False, cancel_futures=True)

    async def send(self, person: Person, message: Outgoing) -> None:
        """To every address that they have. The first success is enough, and the rest carry on."""
        card, loop = message.card, asyncio.get_running_loop()
        body = card.text.partition("\n")[2] or card.title
        sends = [
            loop.run_in_executor(pool, _send, address, card.title, body)
            for template, pool in zip(self._templates, self._pools, strict=True)
            if (address := _filled(template, person))
        ]
        for send in asyncio.as_completed(sends):
            if await send:
                return
        raise Undeliverable("neither chat nor the text and e-mail gateway took it")


def _send(address: str, title: str, body: str) -> bool:
    import apprise

    # With a deadline, Apprise queues every send in one small pool. Each service has timeouts of its own.
    sender = apprise.Apprise(asset=apprise.AppriseAsset(service_timeout=0))
    return bool(sender.add(address) and sender.notify(body, title, body_format=apprise.NotifyFormat.TEXT))


def _filled(template: str, person: Person) -> str:
    """Empty if they lack a field that it needs, or their phone is no number to text."""
    values = {"phone": "", "email": person.email, "name": person.name}
    with suppress(BadValue):
        values["phone"] = e164(person.phone) if "{phone}" in template else ""
    if not all(values[name] for name in _FIELD.findall(template)):
        return ""
    # A carrier's mail-to-text address takes the ten digits alone.
    template = _MAILBOX.sub(values["phone"].removeprefix("+1").lstrip("+"), template)
    return _FIELD.sub(lambda field: quote(values[field[1]], safe=""), template)
