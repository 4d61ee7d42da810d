"""Files made from the journal: forms, reviews, transcripts, exports and maps. Start at `catalog`."""
