from datetime import timedelta

KEPT_AFTER_CLOSE = timedelta(hours=24)
