"""Reading the bases of a survey from lists and tables."""
