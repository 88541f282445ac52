import io
import re
import sys
import threading

import pytest

from cayley_tilings.support import progress
from cayley_tilings.support.progress import Progress, command_bar, line_in_progress, paused, waiting


class Terminal(io.StringIO):
    def isatty(self):
        return True

    def screen(self):
        lines = []
        for line in self.getvalue().split("\n"):
            shown = ""
            for piece in line.split("\r"):
                shown = piece + shown[len(piece) :]
            lines.append(shown.rstrip())
        return lines


class Clock:
    now = 0.0

    def monotonic(self):
        return self.now

    def sleep(self, _):
        threading.Event().wait(0.005)

    def later(self, seconds):
        self.now += seconds
        progress._bar.draw()


@pytest.fixture
def watch(monkeypatch):
    def start():  # Within the test, since pytest replaces the streams after the fixtures.
        terminal, clock = Terminal(), Clock()
        monkeypatch.delenv("CAYLEY_TILINGS_PROGRESS", raising=False)
        monkeypatch.setattr(progress, "time", clock)
        monkeypatch.setattr(progress, "_bar", progress._Bar())
        monkeypatch.setattr(sys, "stdout", terminal)
        monkeypatch.setattr(sys, "stderr", terminal)
        return terminal, clock

    return start


def test_nested_and_successive_stretches_share_one_bar_and_one_clock(watch):
    terminal, clock = watch()
    with waiting():
        with Progress("First", "states"):
            clock.later(0.9)
        assert terminal.getvalue() == ""
        with Progress("Second", "classes", 4) as outer:
            outer.advance()
            with Progress("Inner", "tilings") as inner:
                inner.advance(1200)
                clock.later(2.2)
                (line,) = terminal.screen()
        assert re.fullmatch(r"\[00:03] Second \|.*1/4 classes.*; Inner: 1,200 tilings", line)
        clock.later(60)
        assert terminal.screen() == ["[01:03] Working"]
    assert terminal.screen() == [""]


def test_the_clock_runs_while_nothing_advances(watch):
    terminal, clock = watch()
    with Progress("Stuck", "states"):
        clock.now = 7
        for _ in range(12_000):
            if terminal.getvalue():
                break
            clock.sleep(0)
        assert terminal.screen() == ["[00:07] Stuck: 0 states"]


def test_the_bar_makes_way_for_what_a_command_prints(watch):
    terminal, clock = watch()
    with command_bar():
        clock.later(2)
        print("title")
        clock.later(2)
        with line_in_progress(sys.stdout) as write:
            write("1")
            write(", 2")
            clock.later(2)
            assert terminal.screen()[-1] == "[00:06] Working"
            write(", 3")
        print("half", end="", file=sys.stderr)
        clock.later(2)
        print(" a line", file=sys.stderr)
        with paused():
            clock.later(2)
            assert terminal.screen()[-1] == ""
        clock.later(2)
    assert terminal.screen() == ["title", "1, 2,", "3", "half a line", ""]


def test_threads_and_interruptions_leave_one_bar_and_then_none(watch):
    terminal, clock = watch()
    opened, done = threading.Event(), threading.Event()

    def other():
        with Progress("Other", "terms"):
            opened.set()
            done.wait()

    thread = threading.Thread(target=other)
    with Progress("Main", "terms"):
        never_closed = Progress("Interrupted", "terms").__enter__()
        thread.start()
        opened.wait()
    clock.later(2)
    shown = terminal.screen()
    done.set()
    thread.join()
    assert (shown, terminal.screen()) == (["[00:02] Other: 0 terms"], [""])
    assert never_closed not in progress._bar.stretches


def test_the_bar_can_be_turned_off(watch, monkeypatch):
    terminal, clock = watch()
    monkeypatch.setenv("CAYLEY_TILINGS_PROGRESS", "0")
    with command_bar(), Progress("Hidden", "states"):
        clock.later(5)
    assert terminal.getvalue() == ""
