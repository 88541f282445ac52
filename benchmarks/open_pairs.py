"""Give some of the pairs that the census leaves open a longer search.

    python benchmarks/open_pairs.py two.jsonl more.jsonl

They are those with a symmetry of 1232 or 1322, two patterns whose pairs often get a grammar in the
census. All the open pairs would take nearly an hour on two cores.
"""

import sys

from cayley_tilings import CayleyPerm, SurveyResults, run_survey

CHOSEN = {image for word in ("1232", "1322") for image in CayleyPerm.from_string(word).all_syms()}

if __name__ == "__main__":
    census, output = sys.argv[1:]
    unproved = [record["basis"] for record in SurveyResults.load(census) if not record["proof"]]
    bases = [basis for basis in unproved if CHOSEN & set(map(CayleyPerm.from_string, basis))]
    results = run_survey(bases, output, search=7, timeout=300)
    proved = [record for record in results if record["proof"]]
    print(f"{len(proved)} of {len(bases)} are proved:")
    for record in proved:
        print(*record["basis"], record["proof"], record["minimal_polynomial"] or "")
