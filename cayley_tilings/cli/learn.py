"""The command `learn`."""

from __future__ import annotations

from argparse import Namespace

from cayley_tilings.cli.common import notify, print_json, read_input
from cayley_tilings.learning.examples import read_words
from cayley_tilings.learning.learn import from_words
from cayley_tilings.patterns.family_choice import chosen_family
from cayley_tilings.survey.files import decoded


def run(options: Namespace) -> None:
    data, name = read_input(options.file, "give a file of words, or words on stdin")
    file = read_words(decoded(data, name), name, notify)
    family = chosen_family(options.family, file.family, name)
    found = from_words(file.words, options.n, family, options.pattern_size)
    if options.format == "json":
        print_json(found.to_jsonable())
    else:
        print(found)
