"""Coverage: the move-up board, moves by hand, backfill, and answers to a move-up."""
