"""The command `check`."""

from __future__ import annotations

from argparse import Namespace
from typing import Any

from cayley_tilings.cli.common import print_json, read_basis
from cayley_tilings.insertion.encoding import regularity
from cayley_tilings.insertion.encoding.evolution import encode
from cayley_tilings.insertion.encoding.letters import ENCODING_NAMES, most_slots
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.insertion.encoding.regularity import all_encodings_of
from cayley_tilings.patterns.basis import title, written_basis
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.words import is_mesh
from cayley_tilings.support.arguments import whole_number


def run(options: Namespace) -> None:
    basis, family = read_basis(options), options.family
    slots = whole_number(options.slots, "--slots", least=1, most=1000)
    data: dict[str, Any] = {"basis": written_basis(basis, family), "family": family}
    data.update(dict.fromkeys(ENCODING_NAMES, False), missed={}, witness={})
    lines, kind = [title(basis, family)], "mesh" if any(map(is_mesh, basis)) else "vincular"
    for name in ENCODING_NAMES:
        if name not in regularity.encodings_of(family):
            lines.append(f"{name}: not available for this family")
        elif name not in regularity.encodings_of(family, basis):
            lines.append(f"{name}: not available for {kind} patterns")
        elif missed := regularity.missed_juxtapositions(basis, name, family):
            witness = regularity.witness(missed[0], family, slots)
            data["missed"][name] = list(map(str, missed))
            data["witness"][name] = write_word(witness)
            needed = most_slots(encode(witness, name), name)
            its_slots = f"{needed} slots" if needed > 1 else f"{needed} slot"
            lines += [
                f"{name}: not regular; {regularity.why_not_regular(basis, name, family)}",
                f"  the member {write_word(witness)} needs {its_slots}, "
                "and longer ones like it need more",
            ]
        elif regularity.is_regular(basis, name, family) is None:
            data[name] = None
            lines += [
                f"{name}: undecided; {regularity.why_not_regular(basis, name, family)}",
                "  the command 'automaton' tries to build one all the same",
            ]
        else:
            data[name] = True
            lines.append(f"{name}: regular")
    for name in () if regularity.encodings_of(family) else all_encodings_of(family, basis):
        if not ENCODINGS[name].fills_slots:
            lines.append(f"{name}: the command 'automaton --counters' tries to build its automaton")
        elif regularity.is_regular(basis, name, family):
            data[name] = True
            lines.append(f"{name}: regular")
        else:
            data[name] = False
            lines.append(f"{name}: not regular; {regularity.why_not_regular(basis, name, family)}")
    if options.format == "json":
        print_json(data)
    else:
        print("\n".join(lines))
