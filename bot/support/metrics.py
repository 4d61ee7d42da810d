"""Defines the Prometheus metrics. Labels never hold a name or anything typed."""

from prometheus_client import CollectorRegistry, Counter, Gauge, Histogram, ProcessCollector

REGISTRY = CollectorRegistry()
ProcessCollector(registry=REGISTRY)

INPUTS = Counter("toneout_inputs", "Inputs, by outcome.", ("platform", "outcome"), registry=REGISTRY)
COMMIT_SECONDS = Histogram(
    "toneout_commit_seconds",
    "From an input's arrival until it is committed.",
    buckets=(0.002, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 1, 3),
    registry=REGISTRY,
)
SENDS = Counter("toneout_sends", "Attempts to send, by result.", ("platform", "result"), registry=REGISTRY)
HEALTHY = Gauge("toneout_healthy", "1 if /healthz passes.", registry=REGISTRY)
PLATFORM_UP = Gauge(
    "toneout_platform_up", "1 if it is heard and takes messages.", ("platform",), registry=REGISTRY
)
DATABASE_UP = Gauge("toneout_database_up", "1 if it can be written.", registry=REGISTRY)
UNSENT = Gauge("toneout_unsent_messages", "Waiting in the outbox.", registry=REGISTRY)
OLDEST_UNSENT = Gauge("toneout_oldest_unsent_seconds", "How long the oldest has waited.", registry=REGISTRY)
OVERDUE = Gauge("toneout_deadline_overdue_seconds", "How late the earliest deadline is.", registry=REGISTRY)
OPEN_INCIDENTS = Gauge("toneout_open_incidents", "Incidents that are open.", registry=REGISTRY)
