"""The coverage map, as a PNG. Pillow is imported only when one is drawn."""
