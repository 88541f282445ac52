import os
from contextlib import closing

import pytest

from cayley_tilings import SurveyResults
from tests.survey.helpers import NASTY, STORED
from tests.survey.tab import Tab


@pytest.fixture
def tab(chromium):
    if os.name != "posix":
        pytest.skip("needs a shell to hand Chromium its pipes")
    # Without that cache, Back runs the page's script again.
    with closing(Tab([*chromium, "--disable-back-forward-cache"])) as opened:
        yield opened


@pytest.fixture
def path(tmp_path):
    return tmp_path / "results.jsonl"


@pytest.fixture
def tampered():
    results = SurveyResults.load(STORED)
    results[0].update(generating_function=NASTY, minimal_polynomial=NASTY, method=NASTY, note=NASTY)
    results[0].update(recurrence=NASTY, asymptotics=NASTY, growth_rate_polynomial=NASTY)
    results[1].update(conjecture={"brief": NASTY, "found": True}, note=NASTY)
    cells = {NASTY: NASTY, "link": "x/" * 200, "long": "Æsop 中 σ≤ð\r\x00[1] " * 700}
    results._header = results._header._replace(given=[("Av(211)", cells), ("Av(112)", {})])
    return results
