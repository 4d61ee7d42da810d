"""The subjects that the bot offers. Importing this enters their readers, responders, cards and announcers."""

from collections.abc import Iterable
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


def load(subjects: Iterable[str] = SUBJECTS) -> None:
    """Their order makes no difference."""
    for subject in subjects:
        package = import_module(f"handlers.subjects.{subject}")
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
