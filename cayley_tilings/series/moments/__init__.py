"""The leading terms of the mean and the variance of a statistic."""
