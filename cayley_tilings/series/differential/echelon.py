"""Dependences among the columns of a matrix, modulo a prime."""

from __future__ import annotations

from flint import nmod_mat

from cayley_tilings.series.relations import PRIME


class Echelon:
    """`pivots` lists the columns that do not depend on those before them.

    >>> echelon = Echelon([[1, 2, 0], [3, 6, 1]], 3)
    >>> echelon.pivots, echelon.combination(1)
    ([0, 2], {0: 2})
    """

    def __init__(self, rows: list[list[int]], columns: int, prime: int = PRIME) -> None:
        matrix = nmod_mat(rows, prime) if rows and columns else nmod_mat(0, columns, prime)
        self._matrix, rank = matrix.rref()
        self.pivots: list[int] = []
        for column in range(columns):
            if len(self.pivots) < rank and self.entry(len(self.pivots), column):
                self.pivots.append(column)

    def entry(self, row: int, column: int) -> int:
        """Of the reduced matrix, whose row i begins at `pivots[i]`."""
        return int(self._matrix[row, column])

    def combination(self, column: int) -> dict[int, int]:
        """A column as a sum of multiples of the pivots."""
        entries = ((pivot, self.entry(row, column)) for row, pivot in enumerate(self.pivots))
        return {pivot: entry for pivot, entry in entries if entry}
