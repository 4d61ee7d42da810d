"""Who is told what about outside orders and deployments."""
