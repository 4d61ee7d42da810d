"""Orders from outside the county, and the leaders and crews who are away on them."""
