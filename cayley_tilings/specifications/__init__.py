"""All that a specification does: counting, sampling, solving, showing and loading."""

import warnings

with warnings.catch_warnings():  # Importing it changes the caller's warning filters.
    import comb_spec_searcher  # noqa: F401
