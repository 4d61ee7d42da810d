"""Every module that enters something in the registry. A new subject adds its modules here."""

from importlib import import_module

MODULES = {
    "activation": "announcements cards commands forms picking",
    "alarms": "alarms all_call law",
    "conversation": "helping interpret menu questions record replying",
    "notifying": "cards",
    "ordering": "amending announcements answer_taps cancelling commands forms offer_cards orders_cards "
    "thresholds",
    "outside": "announcements commands crews deployments papers",
    "people": "chats invitations joining roles",
    "radio": "channels",
    "rotation": "cards commands",
    "units": "announcements commands staffing teams",
    "upkeep": "phone_tests readiness reloading",
}

for subject, modules in MODULES.items():
    for module in modules.split():
        import_module(f"handlers.{subject}.{module}")
