"""How a counter automaton or a grammar describes itself as a proof."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from cayley_tilings.insertion.states.variants import Variant
from cayley_tilings.methods.proofs.automaton import of_the_image
from cayley_tilings.methods.proofs.proof import CountingProof

if TYPE_CHECKING:
    from cayley_tilings.insertion.counters.table import CounterTable
    from cayley_tilings.insertion.stacks.grammar import GrammarTable


class ProofWithCounters(CountingProof):
    variant: Variant
    table: CounterTable | GrammarTable

    def record(self) -> dict[str, Any]:
        return {
            "method": self._kind,
            "symmetry": self.variant.symmetry,
            "states": len(self.table.runs),
            "counters": self.table.counters,
        }

    def outline(self) -> str:
        sizes = f"states: {len(self.table.runs)}, counters: {self.table.counters}"
        return f"{super().outline()}{of_the_image(self.variant)}, {sizes}"

    @property
    def _kind(self) -> str:
        return f"{self.variant.encoding} {self.name}"
