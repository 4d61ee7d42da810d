"""Activating an incident, giving its particulars, and paging the coordinators."""
