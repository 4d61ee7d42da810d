"""What a plan can say about channels and communications support."""

from domain.model.values import Frozen


class Radio(Frozen):
    pool: tuple[str, ...] = ()
    """The secondary channels, one of which is given to each incident's later units."""
    reserved: tuple[str, ...] = ()
    air_pool: tuple[str, ...] = ()
    """Left empty, an air channel is taken from `pool`."""
    aircraft: tuple[str, ...] = ()
    """The kinds that bring a communications unit and an air channel."""
    off_system: tuple[str, ...] = ()
    """The agencies that do."""
