"""One result of a readiness check, which `readiness` in chat and `toneout doctor` share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Finding:
    level: Literal["ok", "warning", "failure"]
    text: str
    """For a warning or failure, it ends with the fix."""


def verdict(findings: Sequence[Finding]) -> str:
    failures, warnings = (sum(f.level == level for f in findings) for level in ("failure", "warning"))
    if failures:
        return f"NOT READY: {failures} to fix" + (f", and {warnings} to look at" if warnings else "")
    return f"Ready, with {warnings} to look at" if warnings else "Ready"
