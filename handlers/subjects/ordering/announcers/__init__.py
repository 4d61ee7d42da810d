"""Who is told what, as requests and offers change."""
