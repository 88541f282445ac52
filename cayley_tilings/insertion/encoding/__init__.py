"""The paper's definitions: letters, evolutions, configurations, regularity, Vatter's method."""
