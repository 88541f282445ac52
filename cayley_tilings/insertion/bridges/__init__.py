"""Between the states of the insertion steps and the grids of tilings."""
