"""Running or resuming a survey."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, closing

import psutil

from cayley_tilings.arguments import positive_number, whole_number
from cayley_tilings.encoding.regularity import regular_encodings
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.patterns.basis import Basis, BasisLike, as_basis
from cayley_tilings.patterns.family import Family, checked_family
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.progress import Progress
from cayley_tilings.survey import executors
from cayley_tilings.survey.bases import of_shape, up_to_symmetry
from cayley_tilings.survey.files import as_path
from cayley_tilings.survey.results import SurveyResults
from cayley_tilings.survey.store import Store
from cayley_tilings.survey.worker import Task

MAX_SURVEY_SIZE = 1000
_MOST_WORKERS = 1024
_FOREVER = 1e9  # JSON has no infinity.
_SHARE_OF_MEMORY = 0.8


def run_survey(
    bases: Iterable[BasisLike] | None = None,
    output: str | os.PathLike[str] = "survey.jsonl",
    *,
    shape: str | None = None,
    family: Family = "cayley",
    n: int = 10,
    regular_only: bool = False,
    search: float = 5,
    timeout: float = 60,
    memory: float | None = None,
    retry: bool = False,
    workers: int | None = None,
    scheduler: str | None = None,
) -> SurveyResults:
    """Count the given bases, or all those of a shape, up to symmetry, and write the results to a
    file as they come. Called again on the same file, it does only what is left.

    A shape lists pattern sizes: `"4,4"`, `"3,4"`, or `"3+"` for any number of size 3. Each class
    gets terms up to size `n`, `timeout` seconds and `memory` megabytes. If it is not regular, a
    specification is sought for `search` seconds. `retry` runs the classes that failed again. The
    work goes to `workers` processes (by default all cores) or to the Dask `scheduler`.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     results = run_survey(["123, 132", "132, 312", "321, 312"], f"{folder}/results.jsonl")
    >>> len(results), len(results.wilf_classes())
    (2, 1)
    """
    family, n = checked_family(family), whole_number(n, "n", most=MAX_SURVEY_SIZE)
    search = 0.0 if search == 0 else min(positive_number(search, "search"), _FOREVER)
    timeout = positive_number(timeout, "timeout")
    workers = executors.cores() if workers is None else workers
    workers = whole_number(workers, "workers", least=1, most=_MOST_WORKERS)
    if memory is not None:
        memory = positive_number(memory, "memory")
    elif scheduler is None:
        memory = round(_SHARE_OF_MEMORY * psutil.virtual_memory().available / 2**20 / workers)
    path = as_path(output)
    classes = up_to_symmetry(_bases(bases, shape), family)
    if shape is not None and not classes:
        raise InvalidInputError(f"no set of patterns of the shape {shape} is a basis")
    wanted = [k for k in classes if not regular_only or regular_encodings(classes[k], family)]

    with ExitStack() as stack:
        client = None if scheduler is None else stack.enter_context(executors.connect(scheduler))
        settings = {"family": family, "size": n, "search_seconds": search}
        store = stack.enter_context(Store(path, settings, set(wanted)))
        finished = {key for key, status in store.statuses.items() if status == "done" or not retry}
        left = [key for key in wanted if key not in finished]
        tasks = (
            (key, Task(list(map(write_word, classes[key])), family, n, search, timeout, memory))
            for key in left
        )
        results = (
            executors.on_cluster(tasks, client) if client else executors.locally(tasks, workers)
        )
        with closing(results), Progress("Surveying", "classes", len(left)) as progress:
            for key, record in results:
                store.add(key, record)
                progress.advance()
    return SurveyResults.load(output)


def _bases(bases: Iterable[BasisLike] | None, shape: str | None) -> Iterator[Basis]:
    if shape is not None and bases is None:
        yield from of_shape(shape)
    elif shape is None and isinstance(bases, Iterable) and not isinstance(bases, (str, bytes)):
        for number, basis in enumerate(bases, start=1):
            try:
                yield as_basis(basis)
            except InvalidInputError as error:
                raise InvalidInputError(f"basis {number}: {error}") from None
    else:
        raise InvalidInputError("give either a list of bases, or a shape such as shape='4,4'")
