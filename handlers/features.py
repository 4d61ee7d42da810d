"""The subjects that the bot offers. Importing this enters their readers, responders, cards and announcers."""

from importlib import import_module
from pkgutil import walk_packages

SUBJECTS = (
    "activation",
    "admin",
    "alarms",
    "conversation",
    "coordination",
    "coverage",
    "notifications",
    "ordering",
    "outside",
    "people",
    "radio",
    "record",
    "rotation",
    "safety",
    "scene",
    "units",
)


def load() -> None:
    for subject in SUBJECTS:
        package = import_module(f"handlers.subjects.{subject}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
