"""Running or resuming a survey."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import ExitStack, closing
from functools import partial
from itertools import islice, repeat

from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.regularity import regular_encodings, undecided_encodings
from cayley_tilings.methods.counting import Counting
from cayley_tilings.patterns.basis import Basis, BasisLike, write_class
from cayley_tilings.patterns.class_names import read_class
from cayley_tilings.patterns.family import Family, base_of, checked_family
from cayley_tilings.patterns.family_choice import DEFAULT_FAMILY
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.support.arguments import positive_number, whole_number
from cayley_tilings.support.memory import available_memory
from cayley_tilings.support.progress import Progress
from cayley_tilings.survey.bases import MAX_BASES, class_key, of_shape, up_to_symmetry
from cayley_tilings.survey.files import as_path
from cayley_tilings.survey.reading.basis_file import BasisFile
from cayley_tilings.survey.records import Header, Record, is_outdated
from cayley_tilings.survey.reporting.results import SurveyResults
from cayley_tilings.survey.running import isolation
from cayley_tilings.survey.running.store import Store
from cayley_tilings.survey.running.worker import Task

MAX_SURVEY_SIZE = 1000
_MOST_WORKERS = 1024
_FOREVER = 1e9  # JSON has no infinity.
_SHARE_OF_MEMORY = 0.8
_LEAST_MEGABYTES_FOR_A_WORKER = 250


def run_survey(
    bases: Iterable[BasisLike] | None = None,
    output: str | os.PathLike[str] = "survey.jsonl",
    *,
    shape: str | None = None,
    family: Family = DEFAULT_FAMILY,
    n: int = 10,
    regular_only: bool = False,
    search: float = 5,
    timeout: float = 60,
    memory: float | None = None,
    retry: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
    guess: bool = False,
) -> SurveyResults:
    """Count the given bases, or all those of a shape, up to symmetry, and write the results to a
    file as they come. Called again on the same file, it does only what is left. With a longer
    `search`, or in a later release, that includes the classes that have no formula.

    A shape lists pattern sizes: `"4,4"`, `"3,4"`, or `"3+"` for any number of size 3. Each class
    gets terms up to size `n`, `timeout` seconds and `memory` megabytes. If it is not regular, a
    proof is sought with as much counted work as takes about `search` seconds. `retry` runs the
    classes that met a limit again. `guess` stores a conjecture for each class that gets no
    generating function; with a proved recurrence it is only about the growth.
    The work goes to `workers` processes (by default one for each core, if the memory allows) or to
    the Dask `scheduler`.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     results = run_survey(["123, 132", "132, 312", "321, 312"], f"{folder}/results.jsonl")
    >>> len(results), len(results.wilf_classes())
    (2, 1)
    """
    n = whole_number(n, "n", most=MAX_SURVEY_SIZE)
    search = 0.0 if search == 0 else min(positive_number(search, "search"), _FOREVER)
    timeout = positive_number(timeout, "timeout")
    megabytes = _SHARE_OF_MEMORY * available_memory() / 2**20
    if workers is None:  # A small container on a large machine sees all of its cores.
        workers = max(1, min(isolation.cores(), int(megabytes / _LEAST_MEGABYTES_FOR_A_WORKER)))
    workers = whole_number(workers, "workers", least=1, most=_MOST_WORKERS)
    if memory is not None:
        memory = positive_number(memory, "memory")
    elif scheduler is None:
        memory = max(1, round(megabytes / workers))
    path = as_path(output)
    given, family = _read(bases, shape, family)
    cells = bases.cells if isinstance(bases, BasisFile) else []
    classes = up_to_symmetry(given, family)
    if shape is not None and not classes:
        raise InvalidInputError(f"no set of patterns of the shape {shape} is a basis")
    if regular_only:
        classes = {key: b for key, b in classes.items() if _is_regular(b, family)}
    settings = {"family": family, "size": n, "search_seconds": search}
    rows = [] if shape is not None else _rows_to_keep(given, cells, classes, family)

    with ExitStack() as stack:
        run = partial(isolation.locally, workers=workers)
        if scheduler is not None:
            from cayley_tilings.survey.running import cluster

            client = stack.enter_context(cluster.connected(scheduler))
            run = partial(cluster.run, client=client, timeout=timeout)
        store = stack.enter_context(Store(path, Header(settings, len(classes), rows), classes))
        left: dict[str, Record | None] = {}
        for key in classes:
            old = store.unsettled.get(key)
            met_a_limit = old and (old["status"] != "done" or old["cut_short"])
            if (
                key not in store.keys
                or (old and is_outdated(old, search))
                or (retry and met_a_limit)
            ):
                left[key] = None
            elif guess and old and old["conjecture"] is None:
                left[key] = old
        options = family, n, search, timeout, memory, bool(guess)
        tasks = (
            (key, Task(list(map(write_word, classes[key])), *options, known))
            for key, known in left.items()
        )
        with (
            closing(run(tasks)) as results,
            Progress("Surveying", "classes", len(left)) as progress,
        ):
            for key, record in results:
                store.add(key, record)
                progress.advance()
    return SurveyResults.load(output)


def _rows_to_keep(
    given: list[Basis], cells: list[dict[str, str]], classes: dict[str, Basis], family: Family
) -> list[tuple[str, dict[str, str]]]:
    """The rows that say more than the records will: with other cells, or merged with another."""
    keys = [class_key(basis, family) for basis in given]
    rows = list(zip(keys, given, cells or repeat({}), strict=False))
    kept = {key for key, basis, own in rows if key in classes and (own or basis != classes[key])}
    return [(write_class(basis, base_of(family)), own) for key, basis, own in rows if key in kept]


def _is_regular(basis: Basis, family: Family) -> bool:
    if regular_encodings(basis, family):
        return True
    return bool(undecided_encodings(basis, family)) and Counting(basis, family).has_an_automaton()


def _read(
    bases: Iterable[BasisLike] | None, shape: str | None, family: Family
) -> tuple[list[Basis], Family]:
    """The bases, and the family that is given or that they all name."""
    chosen, found = checked_family(family), []
    if shape is not None and bases is None:
        found = list(islice(of_shape(shape), MAX_BASES + 1))
    elif shape is None and isinstance(bases, Iterable) and not isinstance(bases, (str, bytes)):
        for number, written in enumerate(islice(bases, MAX_BASES + 1), start=1):
            try:
                basis, own = read_class(written, family)
            except InvalidInputError as error:
                raise InvalidInputError(f"basis {number}: {error}") from None
            if found and own != chosen:
                raise InvalidInputError(
                    f"basis {number} is of the family {own}, but those before it are of the family "
                    f"{chosen}; give the family, or name it in every basis"
                )
            chosen = own
            found.append(basis)
    else:
        raise InvalidInputError("give either a list of bases, or a shape such as shape='4,4'")
    return found, chosen
