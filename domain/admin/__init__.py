"""Running the county's installation: test pages, the plan, redaction and outages."""
