"""The columns of a CSV export, which is also a file of bases."""

FIRST_COLUMNS = (
    *("basis", "family", "vertical", "horizontal", "method", "symmetry", "states", "terms"),
    *("generating_function", "minimal_polynomial", "growth_rate", "seconds", "status", "note"),
    *("wilf_class", "agrees_on_terms"),
)
"""Those of every release, by which an earlier export is known."""
OWN_COLUMNS = (*FIRST_COLUMNS, "answer", "proof", "counters", "conjecture", "given_as")
LAST_COLUMNS = (
    *("recurrence_by_induction", "exponential_generating_function"),
    *("asymptotics", "closed_form", "rests_on"),
)
"""These follow the user's columns, which so stay where earlier releases had them."""
CSV_COLUMNS = (*OWN_COLUMNS, *LAST_COLUMNS)
