"""The state engine: the insertion step, and counting and ranking on its states."""
