import re
from pathlib import Path

from pydantic import BaseModel

from domain.model.plan import Kind, Package, Plan
from storage.plans import load_plan

PAGE = (Path(__file__).parents[3] / "docs/plan.md").read_text(encoding="utf-8")


def test_the_references_examples_make_a_plan(folder):
    units, people = re.findall(r"```csv\n(.*?)```", PAGE, re.DOTALL)
    county = "\n".join(re.findall(r"```toml\n(.*?)```", PAGE, re.DOTALL))
    plan = load_plan(folder(county=county, units=units, people=people))
    assert (len(plan.units), len(plan.people), plan.agency_words) == (3, 2, {"afd": "Alder"})


def test_the_reference_has_every_key():
    keys = [*Kind.model_fields, *Package.model_fields]
    for section, field in Plan.model_fields.items():
        if isinstance(field.default, BaseModel):
            keys += [f"{section}.{key}" for key in type(field.default).model_fields]
    assert [key for key in keys if not re.search(rf"^\| (`\S+`, )*`{key}`[ ,]", PAGE, re.MULTILINE)] == []
