"""Numbers as gateways get them, and a gateway that is slow."""

import asyncio
import shutil

import pytest
from aiohttp import web
from aiohttp.test_utils import TestServer

from bot.delivery.gateway import Gateway, _filled
from bot.delivery.platform import Outgoing
from bot.engine.diagnostics import phone_findings
from domain.model.plan import Person
from handlers.messages.cards import Card
from storage.plans import EXAMPLE, inspect_plan, load_plan

OFFER = Outgoing("k", Card("Send Tender 11?"))
BAD = [
    "555-0105",
    "512-555-010",
    "123-456-7890",
    "512-555-0105 x12",
    "512-555-0105 / 512-555-0106",
    "ask dispatch",
]


def chief(phone):
    return Person(name="chief", agency="Birch", roles=(), phone=phone)


@pytest.mark.parametrize(
    ("cell", "number"),
    [
        *(
            (cell, "+15125550105")
            for cell in ("5125550105", "5125550105.0", "1-512-555-0105", "+1 512 555 0105")
        ),
        ("(512) 555–0105 cell", "+15125550105"),
        ("613 555 0105", "+16135550105"),
        ("+44 20 7946 0958", "+442079460958"),
    ],
)
async def test_a_gateway_gets_the_number_in_e164(hook, cell, number):
    await Gateway([f"json://127.0.0.1:{hook.port}/sms/{{phone}}"]).send(chief(cell), OFFER)
    assert [path for path, _ in hook.got] == [f"/sms/{number}"]


def test_a_carriers_mail_to_text_address_keeps_its_ten_digits():
    address = _filled("mailto://127.0.0.1?to={phone}@text.example", chief("+1 512-555-0105"))
    assert address == "mailto://127.0.0.1?to=5125550105@text.example"


@pytest.mark.parametrize("cell", BAD)
def test_a_bad_number_is_no_route_and_is_reported(cell):
    addresses = ["json://127.0.0.1/sms/{phone}"]
    assert not Gateway(addresses).reaches(chief(cell))
    [finding] = phone_findings([chief(cell)], addresses)
    assert finding.text.startswith(f'chief: The phone "{cell}"')


def test_a_plan_with_a_bad_number_loads_with_a_warning_that_gives_the_row(tmp_path):
    people = shutil.copytree(EXAMPLE, tmp_path / "plan") / "people.csv"
    people.write_text(people.read_text().replace("555-0105", "863-2211"))

    [warning] = set(inspect_plan(people.parent).warnings) - set(inspect_plan(EXAMPLE).warnings)

    assert str(warning).startswith('people.csv row 6: The phone "863-2211" is not a full, valid number')
    assert load_plan(people.parent).people[4].phone == "863-2211"


async def test_a_slow_gateway_holds_up_neither_another_nor_name_lookups(hook):
    freed, answered = asyncio.Event(), []

    async def hang(request):
        await freed.wait()
        answered.append(request)
        return web.Response()

    app = web.Application()
    app.router.add_post("/{name}", hang)
    async with TestServer(app, host="127.0.0.1") as slow:
        gateway = Gateway([f"json://127.0.0.1:{s.port}/{{name}}?rto=60" for s in (slow, hook)])
        try:
            async with asyncio.timeout(20):
                await asyncio.gather(*(gateway.send(chief(""), OFFER) for _ in range(40)))
                await asyncio.get_running_loop().getaddrinfo("127.0.0.1", hook.port)
            assert (len(hook.got), answered) == (40, [])
        finally:
            gateway.close()
            freed.set()
