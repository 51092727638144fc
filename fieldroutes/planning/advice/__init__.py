"""Whether the work fits the team and the days, and what to change if it does not."""

from fieldroutes.planning.advice.after import advise_plan, with_advice
from fieldroutes.planning.advice.before import advise, advise_case
from fieldroutes.planning.advice.changes import Advice, Change
from fieldroutes.planning.advice.modes import suitable_mode

__all__ = [
    "Advice",
    "Change",
    "advise",
    "advise_case",
    "advise_plan",
    "suitable_mode",
    "with_advice",
]
