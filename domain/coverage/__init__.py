"""Keeping the county covered: uncovered areas, move-ups and backfill."""
