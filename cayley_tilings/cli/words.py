"""The commands `encode`, `decode` and `sample`."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Iterable, Sequence

from cayley_tilings.av import Av
from cayley_tilings.cli.common import (
    PICTURES,
    print_json,
    print_picture,
    read_basis,
    require_format,
)
from cayley_tilings.errors import InvalidInputError
from cayley_tilings.insertion.encoding.configuration import write_configuration
from cayley_tilings.insertion.encoding.insertion_encoding import InsertionEncoding, write_evolution
from cayley_tilings.insertion.encoding.letters import (
    ENCODING_NAMES,
    EncodingName,
    as_letters,
    likely_encoding,
)
from cayley_tilings.patterns.cayley_perm import CayleyPerm
from cayley_tilings.patterns.family import base_of
from cayley_tilings.patterns.notation import write_word
from cayley_tilings.patterns.sequence import Member
from cayley_tilings.support.arguments import random_source, whole_number
from cayley_tilings.support.progress import Progress

_LONGEST_EVOLUTION_SHOWN = 200


def encode(options: Namespace) -> None:
    names = [options.encoding] if options.encoding else ENCODING_NAMES
    _print_encodings(CayleyPerm.from_string(options.word), names, options.format)


def decode(options: Namespace) -> None:
    letters = as_letters(" ".join(options.letters))
    if not letters:
        raise InvalidInputError("the argument is empty; give letters such as 'l(1,1) f(1,0)'")
    name = options.encoding or likely_encoding(letters)
    _print_encodings(InsertionEncoding(name).decode(letters), [name], options.format)


def _print_encodings(word: CayleyPerm, names: Sequence[EncodingName], form: str) -> None:
    evolutions = [InsertionEncoding(name).evolution(word) for name in names]
    brief = len(word) <= _LONGEST_EVOLUTION_SHOWN
    if form in PICTURES:
        print_picture(evolutions[0], form)
    elif form == "json":
        data: dict[str, object] = {
            steps.encoding: {
                "letters": list(map(str, steps.letters)),
                "evolution": [write_configuration(c, 1) for c in steps.configurations]
                if brief
                else None,
            }
            for steps in evolutions
        }
        print_json({"word": write_word(word), **data})
    else:
        print(write_word(word))
        for steps in evolutions:
            print(f"\n{steps.encoding}:", *steps.letters)
            if brief:
                print(write_evolution(steps, base=1))


def sample(options: Namespace) -> None:
    av = Av(read_basis(options), options.family)
    if options.rank is not None:
        require_format(options, "--rank", "text", "json")
        if options.all or options.unrank is not None or options.samples != 1:
            raise InvalidInputError("--rank does not go with --all, --unrank or -k")
        print(av.rank(options.rank))
        return
    size, samples = whole_number(options.n, "-n"), whole_number(options.samples, "-k", 1, 10**7)
    source, base = random_source(options.seed), base_of(av.family)
    words: Iterable[Member]
    if options.all:
        require_format(options, "--all", "text", "json")
        words = av.of_length(size)
    elif options.unrank is not None:
        words = [av.unrank(size, options.unrank)]
    else:
        words = (av.random(size, seed=source) for _ in range(samples))
    if options.format in PICTURES:
        picture = av.heatmap(size, samples, seed=source) if samples > 1 else next(iter(words))
        print_picture(picture, options.format)
    elif options.format == "json":
        print_json([[value + base for value in word] for word in words])
    else:
        with Progress("Sampling", "members", None if options.all else samples) as progress:
            for word in progress.over(words):
                print(write_word(word, base))
