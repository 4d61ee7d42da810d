from datetime import datetime

from domain.county import County
from domain.events import Event


class PlatformSwitched(Event, stored_as="person.platform_switched"):
    person: str
    platform: str

    def apply(self, county: County, at: datetime) -> None:
        county.directory.last_platform[self.person] = self.platform
