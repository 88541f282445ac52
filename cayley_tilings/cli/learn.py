"""The command `learn`."""

from __future__ import annotations

import sys
from argparse import Namespace

from cayley_tilings.cli.common import print_json, read_input
from cayley_tilings.learning.examples import words_in
from cayley_tilings.learning.learn import from_words
from cayley_tilings.survey.files import decoded


def run(options: Namespace) -> None:
    data, name = read_input(options.file, "give a file of words, or words on stdin")
    words = words_in(decoded(data, name), name, _notify)
    found = from_words(words, options.n, options.family, options.pattern_size)
    if options.format == "json":
        print_json(found.to_jsonable())
    else:
        print(found)


def _notify(message: str) -> None:
    print(f"cayley-tilings: {message}", file=sys.stderr)
