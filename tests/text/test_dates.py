import datetime as dt

import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.text.dates import parse_date, parse_dates


@pytest.mark.parametrize(
    "text",
    ["2027-03-04", "4/3/2027", "04.03.27", "4 de marzo de 2027", "March 4, 2027", "4-Mar-27",
     "2027-03-04 00:00:00", "20270304", "46450"],
)  # fmt: skip
def test_one_date(text):
    assert parse_dates(text) == (dt.date(2027, 3, 4),)


@pytest.mark.parametrize(
    "text",
    [
        "2027-03-01; 2027-03-04 - 2027-03-06",
        "1/3/27 y del 4/3/27 al 6/3/27",
        "1/3/27,4/3/27-6/3/27",
    ],
)
def test_lists_and_spans(text):
    assert [date.day for date in parse_dates(text)] == [1, 4, 5, 6]


@pytest.mark.parametrize(
    "text", ["31/2/2027", "4/3", "sick", "2027-03-06 to 2027-03-04", "1-4/3/27"]
)
def test_what_is_no_date_is_refused(text):
    with pytest.raises(InputError):
        parse_dates(text)


@pytest.mark.parametrize(
    "text",
    ["2/3/2027 3:15:22 p. m.", "2027/03/02 11:15:22 PM GMT-3", "2027-03-02T23:30:00.5-03:00",
     "martes, 2 de marzo de 2027", "terça-feira, 2 de março de 2027", "mar 02/03/2027",
     "Tuesday, March 2, 2027", "Mar 2, 2027", "2/3/27, 18:02", "02/03/2027 às 9h30", "46448,75"],
)  # fmt: skip
def test_a_weekday_and_a_time_may_stand_with_a_single_date(text):
    assert parse_date(text) == dt.date(2027, 3, 2)


@pytest.mark.parametrize(
    "text", ["martes", "9:30", "1/3/27 al 2/3/27", "1/3/27 o no", "0227-03-01"]
)
def test_what_is_not_a_single_date_is_refused(text):
    with pytest.raises(InputError, match="cannot be read as a date"):
        parse_date(text)
