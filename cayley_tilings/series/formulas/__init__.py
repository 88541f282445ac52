"""What people read off a function: recurrences, closed forms and asymptotics."""

from cayley_tilings.series.formulas.linear import ClosedForm, Recurrence

__all__ = ["ClosedForm", "Recurrence"]  # Pickles from the first release look for them here.
