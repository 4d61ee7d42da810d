"""The list of warnings in force."""

from domain.model.incident import Incident


def warning_lines(incident: Incident, but: int = 0) -> tuple[str, ...]:
    return tuple(f"{n}. {text}" for n, text in incident.scene.warnings.items() if n != but)
