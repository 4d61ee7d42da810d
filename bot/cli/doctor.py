"""`toneout doctor`: prints what is ready and what is not."""

import typer

from bot.cli.errors import FAILED, errors_explained

_MARKS = {"ok": "ok  ", "warning": "WARN", "failure": "FAIL"}


def doctor() -> None:
    """Will it work tonight? Checks the plan, the database, the tokens and who can be reached."""
    from bot.cli.doctor_checks import all_findings
    from bot.support.logs import start_logging
    from bot.support.settings import load_settings
    from handlers.messages.findings import verdict
    from handlers.messages.wording import printable

    with errors_explained():
        settings = load_settings()
        start_logging(settings.secrets)
        findings = list(all_findings(settings))
    for finding in findings:
        typer.echo(f"{_MARKS[finding.level]}  {printable(finding.text)}")
    typer.echo(f"{verdict(findings)}.")
    if any(finding.level == "failure" for finding in findings):
        raise typer.Exit(FAILED)
