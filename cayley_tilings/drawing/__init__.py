"""Text, SVG and TikZ from plain points, cells and edges. Nothing here knows about classes."""
