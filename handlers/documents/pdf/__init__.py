"""Draws PDF pages. fpdf is imported only when one is drawn."""
