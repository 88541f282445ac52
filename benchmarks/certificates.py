"""Write and check certificates, on one core: python benchmarks/certificates.py

A certificate that does not hold stops the run.
"""

import json
import time

from run import measure

from cayley_tilings import Av, checker
from cayley_tilings.proving.certificate import certificate
from cayley_tilings.survey.bases import of_shape, up_to_symmetry


def write_and_check(bases):
    states = size = checking = 0
    for basis in bases:
        data = certificate(Av(basis)._counting())
        content = json.dumps(data).encode()
        started = time.process_time()
        checker.check_file(content)
        checking += time.process_time() - started
        states, size = states + len(data["states"]), size + len(content)
    return lambda: (states, size, checking)


if __name__ == "__main__":
    size_3 = list(up_to_symmetry(of_shape("3+"), "cayley").values())
    rows = {f"All {len(size_3)} classes of size-3 patterns": size_3}
    rows |= {f"Av({basis})": [basis] for basis in ("1234", "2143", "1234, 3142")}
    print("| Classes | States | kB | Seconds to write | Seconds to check | MB |")
    print("|---|--:|--:|--:|--:|--:|")
    for name, bases in rows.items():
        seconds, memory, (states, size, checking) = measure(write_and_check, bases)
        cells = f"{size / 1000:,.0f} | {seconds - checking:.1f} | {checking:.1f} | {memory:.0f}"
        print(f"| {name} | {states:,} | {cells} |", flush=True)
