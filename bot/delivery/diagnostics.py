"""Asks each platform to check itself, for `readiness` and `toneout doctor`."""

import asyncio
from collections.abc import Mapping

from bot.delivery.platform import Chats, Platform, StartError
from bot.support.logs import logger
from domain.model.county import County
from domain.queries.access import gets_test_page
from handlers.messages.findings import Finding
from handlers.messages.rooms import bound_chats, group_for

log = logger("checks")

TIMEOUT_SECONDS = 20


def chats_of(county: County, platform: str) -> Chats:
    paged = {
        p.name: p.accounts[platform]
        for p in county.people.values()
        if gets_test_page(p) and platform in p.accounts
    }
    return Chats(group_for(county, platform), bound_chats(county, platform), paged)


async def platform_findings(platforms: Mapping[str, Platform], chats: Mapping[str, Chats]) -> list[Finding]:
    async def diagnose(platform: Platform) -> list[Finding]:
        try:
            async with asyncio.timeout(TIMEOUT_SECONDS):
                return await platform.diagnose(chats[platform.name])
        except StartError as error:
            return [Finding("failure", str(error))]
        except TimeoutError:
            return [Finding("failure", f"{platform.name.title()} did not answer in time. Check the network.")]
        except Exception as error:
            # The other findings must still be given. The text may hold a token, so only the log has it.
            log.error("%s could not be checked", platform.name.title(), exc_info=error)
            return [Finding("failure", f"{platform.name.title()} could not be checked. See the bot's log.")]

    return [
        finding for found in await asyncio.gather(*map(diagnose, platforms.values())) for finding in found
    ]
