from datetime import datetime

from domain.activation.state import Use
from domain.county import County
from domain.events import IncidentEvent


class ChannelAssigned(IncidentEvent, stored_as="radio.channel_assigned"):
    concerns_all = True
    use: Use
    channel: str
    """Empty if none was free."""
    by: str | None = None

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].channels[self.use] = self.channel
