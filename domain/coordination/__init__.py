"""Who coordinates: the duty officer on call, a level's posts, hand-overs, and the readiness poll."""
