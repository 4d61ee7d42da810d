"""Every module that enters something in the registry. A new subject adds its modules here."""

from importlib import import_module

MODULES = {
    "activation": "announcements cards commands picking",
    "conversation": "helping interpret questions record",
    "ordering": "amending announcements answer_taps cancelling commands offer_cards",
    "units": "announcements commands",
}

for subject, modules in MODULES.items():
    for module in modules.split():
        import_module(f"handlers.{subject}.{module}")
