"""All that a specification does: counting, sampling, solving, showing and loading."""
