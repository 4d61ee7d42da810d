"""Every module that enters something in the registry. A new subject adds its modules here."""

from handlers.activation import announcements as _activation_announcements
from handlers.activation import cards as _activation_cards
from handlers.activation import commands as _activation_commands
from handlers.activation import picking as _picking
from handlers.conversation import helping, interpret, questions, record
from handlers.ordering import amending, answering, cancelling, offer_cards
from handlers.ordering import announcements as _ordering_announcements
from handlers.ordering import commands as _ordering_commands
from handlers.units import announcements as _unit_announcements
from handlers.units import commands as _unit_commands

MODULES = (
    _activation_announcements,
    _activation_cards,
    _activation_commands,
    _picking,
    helping,
    interpret,
    questions,
    record,
    amending,
    answering,
    cancelling,
    offer_cards,
    _ordering_announcements,
    _ordering_commands,
    _unit_announcements,
    _unit_commands,
)
