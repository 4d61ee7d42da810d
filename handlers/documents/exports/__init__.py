"""Data for other programs: JSON, EDXL-RM and the agency report."""
