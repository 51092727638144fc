"""Linear and integer programmes by HiGHS, in a way that can be stopped at any moment.

HiGHS cannot be interrupted and may overrun its own time limit, so only a small programme is tried
in this process, and briefly. The rest go to a child process, which this file is also the script of.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog, milp

_BRIEF_SECONDS = 0.5
_SMALL = 200_000  # coefficients

Answer = dict[str, Any]


def solve(
    cost: Any, rows: Any, lower: Any, upper: Any, bounds: Any, whole: Any, seconds: float
) -> Answer:
    """Minimise, with `lower <= rows @ x <= upper`; `whole` marks whole variables, or is None.

    The answer has `finished`, `bound` (infinite if there is no solution), `x` or None, and for a
    linear programme `reduced`.
    """
    options = {"time_limit": seconds}
    if whole is None:
        equal = lower == upper
        below, above = ~equal & np.isfinite(upper), ~equal & np.isfinite(lower)
        limited = sparse.vstack([rows[below], -rows[above]])
        limits = np.append(upper[below], -lower[above])
        result = linprog(cost, limited, limits, rows[equal], upper[equal], bounds, options=options)
        bound = result.fun if result.success else None
    else:
        options["mip_rel_gap"] = 0.0
        rules = rows, lower, upper
        result = milp(
            cost, integrality=whole, bounds=tuple(bounds.T), constraints=rules, options=options
        )
        bound = result.fun if result.success else result.get("mip_dual_bound")
    infeasible = result.status == 2 and "infeasible" in result.message.lower()
    return {
        "finished": result.success or infeasible,
        "bound": np.inf if infeasible else -np.inf if bound is None else bound,
        "x": result.x,
        "reduced": result.lower.marginals if whole is None and result.success else None,
    }


class Highs:
    """Use in a `with` block. Once time is up, every answer is an unfinished one."""

    def __init__(self, seconds_left: Callable[[], float]) -> None:
        self.seconds_left = seconds_left
        self._child: subprocess.Popen[bytes] | None = None

    def __enter__(self) -> Highs:
        return self

    def __exit__(self, *error: object) -> None:
        if self._child:
            self._child.kill()
            with suppress(OSError):
                self._child.__exit__(None, None, None)

    def solve(
        self, cost: Any, rows: Any, lower: Any, upper: Any, bounds: Any, whole: Any
    ) -> Answer:
        programme = cost, rows, lower, upper, bounds, whole
        answer: Answer = {"finished": False, "bound": -np.inf, "x": None, "reduced": None}
        if (seconds := self.seconds_left()) and not self._child and rows.nnz < _SMALL:
            answer = solve(*programme, min(seconds, _BRIEF_SECONDS))
        if not answer["finished"] and self.seconds_left():
            return self._in_child(programme) or answer
        return answer

    def _in_child(self, programme: tuple[Any, ...]) -> Answer | None:
        child = self._child = self._child or subprocess.Popen(
            [sys.executable, "-P", __file__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for this process to handle
        )
        with ThreadPoolExecutor(1) as thread:
            reply = thread.submit(self._converse, child, programme)
            try:
                while self.seconds_left() and not reply.done():
                    wait([reply], timeout=0.05)
            finally:
                if not reply.done():
                    child.kill()
        return reply.result()

    def _converse(self, child: Any, programme: tuple[Any, ...]) -> Answer | None:
        """None if the child died: by our hand, or for want of memory."""
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            pickle.dump(programme, child.stdin)
            child.stdin.flush()
            pickle.load(child.stdout)  # it has started
            # It stops a little early, so that its bound arrives in time.
            pickle.dump(0.9 * self.seconds_left(), child.stdin)
            child.stdin.flush()
            return pickle.load(child.stdout)
        return None


def _serve() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # HiGHS sometimes prints
    with suppress(EOFError):
        while True:
            programme = pickle.load(sys.stdin.buffer)
            pickle.dump(None, replies)
            replies.flush()
            arguments = *programme, pickle.load(sys.stdin.buffer)
            pickle.dump(solve(*arguments), replies)
            replies.flush()


if __name__ == "__main__":
    _serve()
