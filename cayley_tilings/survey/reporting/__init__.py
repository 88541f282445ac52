"""The results of a survey, grouped and exported."""
