from dataclasses import dataclass


@dataclass
class Record:
    """What commands about the record need at hand. The rest is read from the journal."""
