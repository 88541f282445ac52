"""The searchers, and the work that they are charged."""

import warnings

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    import comb_spec_searcher  # noqa: F401
