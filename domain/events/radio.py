"""Events of radio channels being assigned."""

from datetime import datetime

from domain.events.base import IncidentEvent
from domain.model.county import County
from domain.model.incident import Use
from domain.model.values import Text


class ChannelAssigned(IncidentEvent, stored_as="radio.channel_assigned"):
    concerns_all = True
    use: Use
    channel: str
    """Empty if none was free."""
    by: str | None = None

    def apply(self, county: County, at: datetime) -> None:
        county.incidents[self.incident].channels[self.use] = self.channel


class ChannelAdded(IncidentEvent, stored_as="radio.channel_added"):
    channel: str
    purpose: Text
    by: str

    def apply(self, county: County, at: datetime) -> None:
        incident = county.incidents[self.incident]
        incident.added_channels[self.channel] = self.purpose
        incident.pool_channels.append(self.channel)
