import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.text import values
from fieldroutes.text.dates import parse_date
from fieldroutes.text.numbers import decimal_mark, parse_number


@pytest.mark.parametrize(
    ("parse", "expected", "texts"),
    [
        (values.parse_yes_no, True, "yes|Sí|SIM|oui|Ja|VERDADERO|1|1.0|x"),
        (values.parse_yes_no, False, "No|não|non|nein|FALSE|0"),
        (values.parse_priority, 1, "1|1.0|Alta|high|A|1 - Alta"),
        (values.parse_priority, 3, "3|baixa|basse|niedrig"),
        (values.parse_frequency, 2, "2|2,0|2x|twice a week|dos veces por semana|2x/semana"),
        (values.parse_frequency, 0.5, "0,5|.5|Quincenal|cada 15 días|every 2 weeks|2 vezes ao mês"),
        (values.parse_frequency, 0.25, "0.25|mensal|once a month"),
        (values.parse_share, 0.5, "0.5|0,5|50%|50 %|media jornada"),
        (values.parse_position, (-34.5, -58.25), "-34.5,-58.25|-34,5; -58,25|34°30'S 58°15'O"),
        (parse_number, 1234.5, "1234.5|1234,5|1.234,5|1,234.5|1 234,5|1'234.5|1.2345E3"),
        (parse_number, 1234567, "1.234.567|1,234,567|12,34,567"),
    ],
)
def test_spellings(parse, expected, texts):
    assert {text: parse(text) for text in texts.split("|")} == dict.fromkeys(
        texts.split("|"), expected
    )


@pytest.mark.parametrize(
    ("parse", "texts"),
    [
        (values.parse_yes_no, "maybe|2"),
        (values.parse_priority, "0|4|-1|1.5|1 - baja|soon"),
        (values.parse_frequency, "0|8|0.001|-1|bisemanal|biweekly|every 0 weeks|2026-02-01"),
        (values.parse_interval, "0|366|-7|2.5|soon"),
        (values.parse_weeks, "0|5|1;7|odd|13"),
        (parse_date, "31/02/2027|soon|2027-03-01;2027-03-02"),
        (values.parse_share, "0|-1|50|half of it"),
        (values.parse_position, "134,10|10,200|-34.6|here|nan,nan|1e999,1"),
        (parse_number, "nan|inf|1_000|1.2.3|12 apples|"),
    ],
)
def test_what_is_unsure_is_refused(parse, texts):
    for text in texts.split("|"):
        with pytest.raises(InputError):
            parse(text)


def test_a_column_proves_its_decimal_mark():
    assert decimal_mark(["1.500", "2,5"]) == ","
    assert decimal_mark(["1.500", "0.750"]) == "."
    assert decimal_mark(["1.500", "12"]) == ""
    assert (parse_number("1.500", ","), parse_number("1.500", ".")) == (1500, 1.5)


@pytest.mark.parametrize(
    ("text", "days"),
    [
        ("every 3 weeks", 21),
        ("cada 45 días", 45),
        ("a cada 2 meses", 61),
        ("trimestral", 91),
        ("2 veces al año", 182),
        ("anual", 365),
    ],
)
def test_any_rhythm_is_read_both_as_a_frequency_and_as_days(text, days):
    assert 7 / values.parse_frequency(text) == pytest.approx(days)
    assert values.parse_interval(text) == days


@pytest.mark.parametrize("text", ["1;3", "3, 1", "S1 y S3", "1.3", "semanas 1/3"])
def test_weeks_of_the_cycle(text):
    assert values.parse_weeks(text) == (1, 3)
