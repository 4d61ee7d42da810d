"""Makes a plan folder from the spreadsheets that a county already has."""

from storage.importing.county import Imported, import_county
from storage.importing.options import ImportOptions
from storage.importing.report import summary
from storage.importing.writer import refuse_to_overwrite, write_plan

__all__ = ["ImportOptions", "Imported", "import_county", "refuse_to_overwrite", "summary", "write_plan"]
