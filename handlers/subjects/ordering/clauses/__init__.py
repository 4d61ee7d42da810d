"""Restates loosely worded orders, corrections, cancellations and answers in their plain forms."""
