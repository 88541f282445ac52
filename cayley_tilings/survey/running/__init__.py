"""Running a survey: its workers, and the results file that they fill."""
