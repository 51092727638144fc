import datetime as dt

from fieldroutes.model.plan import Leg, Route, Visit
from fieldroutes.ui.parts.results.workload import spans


def day(visits, end, **more):
    route = Route("Ana", dt.date(2027, 3, 1), visits, 0, end, **more)
    return [span[:3] for span in spans(route)]


def test_a_break_on_arrival_comes_before_the_wait():
    visits = (Visit("a", Leg(seconds=10), 10, 60, 70),)
    assert day(visits, 75, lunch=(10, 40), last_leg=Leg(seconds=5)) == [
        ("travel", 0, 10),
        ("break", 10, 40),
        ("wait", 40, 60),
        ("visit", 60, 70),
        ("travel", 70, 75),
    ]


def test_a_break_before_a_leg_delays_it():
    visits = (Visit("a", Leg(), 0, 0, 20), Visit("b", Leg(seconds=10), 60, 60, 80))
    assert day(visits, 80, lunch=(20, 50)) == [
        ("visit", 0, 20),
        ("break", 20, 50),
        ("travel", 50, 60),
        ("visit", 60, 80),
    ]
