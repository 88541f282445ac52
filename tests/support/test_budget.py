import math
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from itertools import count

import pytest

from cayley_tilings import InvalidInputError, TimeLimitError, limits
from cayley_tilings.support.budget import seconds_left
from cayley_tilings.support.locks import Lock


def interrupted_at(step, work):
    """The interrupt, with its traceback kept alive as a notebook keeps it; None if work ends."""
    steps = count()

    def trace(frame, event, arg):
        frame.f_trace_opcodes = True
        ours = frame.f_code.co_filename != __file__
        if event == "opcode" and ours and next(steps) == step:
            raise KeyboardInterrupt
        return trace

    before = sys.gettrace()
    sys._getframe().f_trace_opcodes = True  # Python 3.12 traces none unless this is set first.
    sys.settrace(trace)
    try:
        work()
    except KeyboardInterrupt as interrupt:
        return interrupt
    finally:
        sys.settrace(before)
    return None


def test_ctrl_c_at_any_instruction_leaves_no_limit_and_no_lock_behind():
    lock = Lock()

    def work():
        with limits(timeout=5), lock, limits(timeout=1):
            assert seconds_left() <= 1

    def take():
        with limits(timeout=5), lock:
            return True

    with ThreadPoolExecutor(1) as other:
        for step in count():
            if (interrupt := interrupted_at(step, work)) is None:
                break
            assert interrupt.__traceback__ and seconds_left() == math.inf
            assert other.submit(take).result()
    assert step > 100


def test_limits_nest_decorate_and_stack():
    @limits(timeout=2)
    def decorated():
        return seconds_left()

    assert 1 < decorated() <= 2 and 1 < decorated() <= 2
    with ExitStack() as stack:
        stack.enter_context(limits(timeout=3))
        with limits(timeout=50):
            assert 2 < seconds_left() <= 3
        assert 2 < seconds_left() <= 3
    assert seconds_left() == math.inf
    with (block := limits(timeout=1)):
        pass
    with pytest.raises(InvalidInputError, match="only once"), block:
        pass
    with pytest.raises(ZeroDivisionError), limits(timeout=1):
        _ = 1 / 0


def test_limits_bind_one_thread_even_while_it_waits_for_a_lock():
    lock, outcome = Lock(), []

    def wait():
        outcome.append(seconds_left())
        with pytest.raises(TimeLimitError) as stop, limits(timeout=0.05), lock:
            pass
        outcome.append(stop.type)

    with limits(timeout=100), lock:
        thread = threading.Thread(target=wait)
        thread.start()
        thread.join()
    assert outcome == [math.inf, TimeLimitError]
