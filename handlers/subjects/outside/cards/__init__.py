"""Cards for outside orders and deployments."""
