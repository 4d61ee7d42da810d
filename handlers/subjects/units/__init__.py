"""Units: status reports, releases, diverting, staffing and lists."""
