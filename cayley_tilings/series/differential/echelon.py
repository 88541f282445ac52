"""Dependences among the columns of a matrix, modulo a prime."""

from __future__ import annotations

from collections.abc import Sequence

from flint import fmpz_mat, nmod_mat

SMALL_PRIME = 2**30 - 35
"""Python and FLINT are each twice as fast with residues of 30 bits as with those of 62."""

Vector = dict[int, int]
"""The entries that are not 0, by their positions."""


class Echelon:
    """`pivots` lists the columns that do not depend on those before them.

    >>> echelon = Echelon.of_rows([[1, 2, 0], [3, 6, 1]], 3, SMALL_PRIME)
    >>> echelon.pivots, echelon.combination(1)
    ([0, 2], {0: 2})
    >>> Echelon.of_columns([{5: 1}, {5: 2}, {7: 1}]).pivots
    [0, 2]
    """

    def __init__(self, matrix: nmod_mat) -> None:
        self._matrix, rank = matrix.rref()
        self.pivots: list[int] = []
        for column in range(matrix.ncols()):
            if len(self.pivots) < rank and self._matrix[len(self.pivots), column]:
                self.pivots.append(column)

    @classmethod
    def of_rows(cls, rows: list[list[int]], columns: int, prime: int) -> Echelon:
        # By way of the integers, because python-flint reads a list into those faster.
        return cls(nmod_mat(fmpz_mat(rows) if rows and columns else fmpz_mat(0, columns), prime))

    @classmethod
    def of_columns(cls, columns: Sequence[Vector]) -> Echelon:
        rows = {position: row for row, position in enumerate(set().union(*columns))}
        matrix = nmod_mat(len(rows), len(columns), SMALL_PRIME)
        for column, vector in enumerate(columns):
            for position, entry in vector.items():
                matrix[rows[position], column] = entry
        return cls(matrix)

    def combination(self, column: int) -> Vector:
        """A column as a sum of multiples of the pivots."""
        entries = ((pivot, self._matrix[row, column]) for row, pivot in enumerate(self.pivots))
        return {pivot: int(entry) for pivot, entry in entries if entry}
