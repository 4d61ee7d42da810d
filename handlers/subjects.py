"""Every module that enters something in the registry. A new subject adds its modules here."""

from importlib import import_module

MODULES = {
    "activation": "announcements cards commands forms picking",
    "conversation": "helping interpret menu questions record replying",
    "ordering": "amending announcements answer_taps cancelling commands forms offer_cards",
    "people": "chats invitations joining roles",
    "units": "announcements commands staffing",
    "upkeep": "phone_tests readiness reloading",
}

for subject, modules in MODULES.items():
    for module in modules.split():
        import_module(f"handlers.{subject}.{module}")
