"""The searcher, and the specifications that it finds."""
