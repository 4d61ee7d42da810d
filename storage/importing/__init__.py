"""A plan folder made from the spreadsheets that a county already has."""

from storage.importing.county import Imported, import_county
from storage.importing.job import Job
from storage.importing.reporting import summary
from storage.importing.writing import refuse_to_overwrite, write_plan

__all__ = ["Imported", "Job", "import_county", "refuse_to_overwrite", "summary", "write_plan"]
