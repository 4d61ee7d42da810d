import pytest

from storage.importing import ImportOptions, import_county, summary, write_plan
from storage.plans import load_plan


@pytest.fixture
def imported(tmp_path_factory):
    """Imports files given as text or as paths. Returns the plan as it loads back, and what was printed."""

    def run(**options):
        path = tmp_path_factory.mktemp("import")
        for name in ("stations", "units", "people"):
            if isinstance(options.get(name), str):
                (path / f"{name}.txt").write_text(options[name], encoding="utf-8")
                options[name] = path / f"{name}.txt"
        result = import_county(ImportOptions(preset="williamson", fallback_name="Ours", **options))
        write_plan(path / "plan", result)
        plan = load_plan(path / "plan")
        assert (plan.units, plan.people) == (result.plan.units, result.plan.people)
        assert len(plan.stations) == len(result.plan.stations)
        return plan, "\n".join(summary(result))

    return run
