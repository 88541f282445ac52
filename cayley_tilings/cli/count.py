"""The command `count`."""

from __future__ import annotations

import sys
from argparse import Namespace
from collections.abc import Iterable

from cayley_tilings.av import MAX_TRIANGLE_SIZE, Av
from cayley_tilings.cli import count_latex
from cayley_tilings.cli.common import notify, print_json, read_basis, require_format
from cayley_tilings.drawing.latex import display
from cayley_tilings.errors import InvalidInputError, NoAnswerError, TimeLimitError
from cayley_tilings.insertion.encoding.records import ENCODINGS
from cayley_tilings.methods import words
from cayley_tilings.methods.counting import Counting
from cayley_tilings.methods.findings import Findings
from cayley_tilings.methods.method import BRIEF_SEARCH, WORK_PER_SECOND
from cayley_tilings.patterns.basis import latex_class, title, written_basis
from cayley_tilings.patterns.equivalences import grounds
from cayley_tilings.patterns.family import FAMILIES
from cayley_tilings.proving.theorem import Command
from cayley_tilings.series.algebraic.function import AlgebraicFunction, written_polynomial
from cayley_tilings.series.formulas import asymptotics
from cayley_tilings.series.formulas.function_recurrence import (
    has_a_short_recurrence,
    recurrence,
    written_recurrence,
)
from cayley_tilings.series.formulas.linear import closed_form
from cayley_tilings.series.notation import Style
from cayley_tilings.series.rational.function import RationalFunction
from cayley_tilings.summary import Summary, command_line
from cayley_tilings.support.arguments import whole_number
from cayley_tilings.support.budget import seconds_left
from cayley_tilings.support.progress import line_in_progress

_BRIEF = 240
_LONGER = 600
"""The seconds that are suggested for a longer attempt."""
_LARGEST_ORDER_SHOWN = 40


def run(options: Namespace) -> None:
    av = Av(read_basis(options), options.family)
    if options.letters is not None and options.encoding and ENCODINGS[options.encoding].fills_slots:
        raise InvalidInputError(f"--letters does not go with --encoding {options.encoding}")
    if options.function and options.letters is None:
        raise InvalidInputError("--function needs --letters K")
    counting = av._counting(options.encoding if options.letters is None else None)
    try:
        _count(av, counting, options)
    finally:  # Terms that were printed before a limit also rest on their theorems.
        if theorems := counting.theorems():
            _cite(grounds(theorems), options)


def _cite(text: str, options: Namespace) -> None:
    """Where a program may read the output as bare numbers, it goes to stderr. JSON has a key."""
    is_bare = options.only or options.letters is not None or options.format == "bfile"
    if options.format == "json":
        return
    if is_bare:
        notify(f"by theorem: {text}")
    elif options.format == "latex":
        print(count_latex.citation(text))
    else:
        print(f"by theorem: {text}")


def _count(av: Av, counting: Counting, options: Namespace) -> None:
    if options.by or (options.by_values and options.plot is not None):
        from cayley_tilings.cli import distribution

        distribution.run(av, options)
    elif options.plot is not None:
        raise InvalidInputError("--plot needs --by STATISTIC")
    elif options.function:
        _function_of_words(av, options)
    elif options.only or options.letters is not None:
        _one_number(av, counting, options)
    elif options.by_values:
        _triangle(av, options)
    else:
        _terms_and_function(av, options)


def _terms_and_function(av: Av, options: Namespace) -> None:
    summary = Summary(av, options.encoding)
    terms = summary.terms(whole_number(options.n, "-n"))
    search_seconds = BRIEF_SEARCH / WORK_PER_SECOND if options.timeout is None else None
    if options.format == "json":
        try:
            list(terms)
            summary.find_function(search_seconds)
            if summary.has_consequences:
                summary.data["asymptotics"] = summary.asymptotics()
                summary.data["closed_form"] = summary.closed_form()
        finally:
            print_json(summary.data)
    elif options.format == "bfile":
        for size, term in enumerate(terms):
            print(size, term, flush=True)
    elif options.format == "latex":
        record = FAMILIES[av.family]
        print(f"% ${latex_class(av.basis, record.base)}$, a class of {record.plural}")
        count_latex.print_terms(terms)
        summary.find_function(search_seconds)
        print("\n".join(count_latex.function_lines(summary)))
    else:
        print(title(av.basis, av.family))
        _stream("terms from n = 0: ", terms)
        summary.find_function(search_seconds)
        for line in _text_lines(summary, options.timeout):
            print(line, flush=True)


def _stream(start: str, terms: Iterable[int]) -> None:
    with line_in_progress(sys.stdout) as write:
        write(start)
        for size, term in enumerate(terms):
            write(f", {term}" if size else str(term))


def _text_lines(summary: Summary, timeout: float | None) -> Iterable[str]:
    function = summary.function
    if function is None:
        yield from _lines_without_a_function(summary, timeout)
        return
    yield f"generating function: {_closed_form(function)}"
    if isinstance(function, AlgebraicFunction):
        yield f"minimal polynomial: {written_polynomial(function, 'text')}"
    if has_a_short_recurrence(function):
        yield f"recurrence: {_brief(str(recurrence(function)))}"
    else:
        yield "recurrence: too long to show here; Av.recurrence() gives it"
    if isinstance(function, RationalFunction):
        is_short = function.order <= _LARGEST_ORDER_SHOWN
        yield f"closed form: {_brief(str(closed_form(function)) if is_short else None)}"
    elif form := summary.found.closed_form():
        yield f"closed form: {_brief(str(form))}"
    yield f"growth rate: {function.growth_rate()}"
    yield f"asymptotics: {asymptotics.written_leading_terms(function, 'text')}"
    yield from _method_lines(summary.found, timeout)


def _lines_without_a_function(summary: Summary, timeout: float | None) -> Iterable[str]:
    data = summary.data
    yield f"generating function: {_why_none(summary)}"
    longer = ""
    if summary.may_search_longer():
        longer = f"a longer {'attempt' if data['proof'] else 'search'}: add --timeout {_LONGER}; "
    if root := summary.found.exponential_function:
        formula = root.statement("text").removeprefix("E(x) = ")
        yield f"exponential generating function: {formula}"
    if summary.found.induced:
        proved = written_recurrence(summary.found.induced.sequence)
        yield f"recurrence: {proved._with_initial_terms()}"
    elif summary.why_no_recurrence:
        yield f"recurrence: {_failed_induction(summary)}"
    if form := summary.found.closed_form():
        yield f"closed form: {_brief(str(form))}"
    growth = None
    if root:
        try:
            growth = summary.found.written_asymptotics("text")
            yield f"asymptotics: {growth}"
        except (NoAnswerError, TimeLimitError) as error:
            yield f"asymptotics: this program proved none; {error}"
    yield from _method_lines(summary.found, timeout)
    if growth is not None:
        return
    guessed = (
        "a conjecture for the growth" if summary.has_a_formula else "a conjecture from the terms"
    )
    command = command_line("guess", data["basis"], data["family"])
    yield f"to try next: {longer}{guessed}: {command}"


def _failed_induction(summary: Summary) -> str:
    return f"this program proved none; {summary.why_no_recurrence.partition(': ')[2]}"


def _why_none(summary: Summary) -> str:
    data = summary.data
    if summary.counting.subject.is_factorial:
        return f"not algebraic; {summary.why_no_function}"
    # With an encoding, the reason may blame it.
    if summary.found.induced or not data["proof"] or summary.counting.wants_an_automaton:
        return f"this program found none; {summary.why_no_function}"
    when = " in the time allowed" if seconds_left() <= 0 else ""
    return f"this program found none{when}, but its {data['proof']} gives the terms of every size"


def _brief(text: str | None) -> str:
    return text if text and len(text) <= _BRIEF else "too long to show here; use --latex"


def _method_lines(found: Findings, timeout: float | None) -> Iterable[str]:
    if (proof := found.proof) is None:
        yield "method: merged states"
        return
    yield f"method: {proof.outline()}"
    subject = found.counting.subject
    command = proof.reference(is_solved=found.function is not None and not found.induced)
    # Only the article shows an induction, or the table that solves the equations.
    needs_an_article = (
        found.induced or found.solved_exponentially or found.is_solved_by_substitution
    )
    if needs_an_article and subject.has_every_encoding:
        options: tuple[str, ...] = ()
        if timeout is not None and found.last_round > BRIEF_SEARCH:
            # An article may keep half of its time for the writing.
            options = ("--timeout", f"{max(_LONGER, 2 * timeout):.0f}")
        command = Command("prove", subject.basis, options)
    if command is not None:
        patterns = written_basis(command.basis, subject.family)
        typed = command_line(command.name, patterns, subject.family, *command.options)
        yield f"proof for all sizes: {typed}"
    if found.is_solved_by_substitution:
        yield f"the generating function is proved {proof.how_it_is_solved} that {proof.name}"
    if solved := found.solved_exponentially:
        whose = f"that {proof.name}" if solved is proof else f"another proof: {solved.outline()}"
        yield f"the exponential generating function is proved by substitution in {whose}"
    if found.induced:
        what = "recurrence is" if solved else "formulas are"
        yield f"the {what} proved by induction on that {proof.name}"


def _closed_form(function: RationalFunction | AlgebraicFunction) -> str:
    """The formula or, where there is none, enough of the series to pick the polynomial's root."""
    text = function.written("text")
    if text is not None or isinstance(function, RationalFunction):
        return text or ""
    return f"the root F = {function.written_beginning('text')} + ... of the minimal polynomial"


def _one_number(av: Av, counting: Counting, options: Namespace) -> None:
    if options.only:
        number = av.count(options.n, encoding=options.encoding)
    else:
        number = av.count_words(options.n, options.letters)
    if options.format == "json":
        known = {key: Summary(av).data[key] for key in ("basis", "family")}
        known |= {"size": options.n, "letters": options.letters, "count": number}
        print_json({**known, **_theorems(counting)})
    else:
        print(f"{options.n} {number}" if options.format == "bfile" else number)


def _theorems(counting: Counting) -> dict[str, object]:
    return {"theorems": theorems} if (theorems := counting.theorems()) else {}


def _function_of_words(av: Av, options: Namespace) -> None:
    require_format(options, "--function", "text", "json", "latex")
    function = words.function(av._counting(), options.letters)
    if options.format == "json":
        known = {key: Summary(av).data[key] for key in ("basis", "family")}
        written = function.written("sympy")
        print_json({**known, "letters": options.letters, "generating_function": written})
    elif options.format == "latex":
        print(display(f"F(x) = {function.written('latex')}"))
    else:
        print(function.written("text"))


def _triangle(av: Av, options: Namespace) -> None:
    require_format(options, "--by-values", "text", "json", "latex")
    size = whole_number(options.n, "-n", most=MAX_TRIANGLE_SIZE)
    summary = Summary(av, options.encoding)
    counting, rows = summary.counting, summary.counting.triangle_rows(size)
    if options.format == "json":
        data = {key: summary.data[key] for key in ("basis", "family", "generating_function")}
        data["triangle"] = []
        try:
            data["triangle"].extend(rows)
            data["generating_function"] = _in_two_variables(counting, "sympy")
        finally:
            print_json({**data, **_theorems(counting)})
    elif options.format == "latex":
        count_latex.print_triangle(rows)
        if formula := _in_two_variables(counting, "latex"):
            print(display(f"F(x, y) = {formula}"))
    else:
        print(f"{title(av.basis, av.family)}, by size and number of distinct values from 0")
        for n, row in enumerate(rows):
            print(f"{n}: {', '.join(map(str, row))}", flush=True)
        if formula := _in_two_variables(counting, "text"):
            print(f"generating function: {formula}")


def _in_two_variables(counting: Counting, style: Style) -> str | None:
    try:
        formula: str | None = counting.bivariate_function().written(style)
    except NoAnswerError:
        return None
    return formula
