import inspect
import re

import numpy as np
import pytest

from fieldroutes.engine.kernel import state
from fieldroutes.engine.search.annealer import Rank


def test_python_writes_through_to_memory_and_only_by_a_fields_name():
    memory = np.zeros(3, state.ShiftState.dtype)
    shifts = state.ShiftState(memory)
    shifts[1:].load.high = 7
    assert memory["load"]["high"].tolist() == [0, 7, 7]
    with pytest.raises(ValueError, match="capacity"):
        shifts.capacity = 7
    with pytest.raises(AssertionError):
        shifts[[0, 1]]


def test_a_rank_has_the_fields_of_the_kernels_score():
    assert Rank._fields == state.Score.dtype.names


def test_every_number_in_the_state_says_what_it_means():
    bare = re.findall(r"^    (\w+): (?:Flag|Float|In\w+|Unsigned)$", inspect.getsource(state), re.M)
    assert bare == []
