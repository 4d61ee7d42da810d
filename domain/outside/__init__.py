"""Orders from outside the county, and the deployments that follow them."""
