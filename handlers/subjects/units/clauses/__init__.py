"""Restates loosely worded status reports in their plain forms."""
