"""Tests that count their useful examples rely on getting the same examples in every run."""

import sys
from types import ModuleType

from hypothesis import given, settings
from hypothesis import strategies as st


def drawn():
    found = []

    @settings(max_examples=200)
    @given(st.integers(0, 10**9))
    def note(number):
        found.append(number)

    note()
    return found


def test_the_examples_do_not_depend_on_what_has_been_imported(tmp_path, monkeypatch):
    before, module = drawn(), ModuleType("some_constants")
    (file := tmp_path / "some_constants.py").write_text(str(list(range(10**6, 10**6 + 500))))
    module.__file__ = str(file)
    monkeypatch.setitem(sys.modules, module.__name__, module)
    assert drawn() == before
