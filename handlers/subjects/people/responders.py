"""Makes a one-time code and sends it to whoever asked, and signs in whoever redeems one."""

from domain.model.directory import Invitation
from domain.people.commands.invitations import InvitePerson, LinkAccount, RedeemCode, hash_of
from handlers.dialogue.turn import Turn, responds
from handlers.language import join_codes
from handlers.messages.cards import Card
from handlers.messages.notices import Notice
from handlers.messages.rooms import TELEGRAM
from handlers.messages.wording import listed, present


@responds(InvitePerson)
def _invite(turn: Turn, command: InvitePerson) -> None:
    code = join_codes.new_code()
    made = turn.execute(command.model_copy(update={"code_hash": hash_of(code)}))
    _send_code(
        turn, made, code, f"Code for {made.name}, {listed(made.roles)} of {made.agency}. Pass it on to them."
    )


@responds(LinkAccount)
def _link(turn: Turn, command: LinkAccount) -> None:
    code = join_codes.new_code()
    made = turn.execute(LinkAccount(code_hash=hash_of(code)))
    _send_code(turn, made, code, "Use this code in your other app. Do not share it: it acts as you.")


def _send_code(turn: Turn, invitation: Invitation, code: str, title: str) -> None:
    link = turn.services.links.get(TELEGRAM)
    card = Card(
        title,
        present(
            turn.keep(f"In a direct message to Toneout, type: join {join_codes.shown(code)}"),
            turn.keep(f"Or in Telegram, open: {link}?start={code}") if link else None,
        ),
        footer=f"It works once, until {turn.view.time(invitation.expires_at)}.",
    )
    # Never where it was asked for, which may be a channel, and in no incident's transcript.
    turn.tell(Notice(card, people=(turn.person.name,)))
    if turn.source and turn.source.chat:
        turn.reply(Card("The code is in your direct messages."))


@responds(RedeemCode)
def _redeem(turn: Turn, command: RedeemCode) -> None:
    turn.number = None
    if person := turn.execute(command):
        turn.sender = person
    else:
        turn.outcome = "refused"
        turn.reply(Card("That code is wrong, or has been used.", ("Check it, or ask for a new one.",)))
