import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.text.weekdays import language_of_column, parse_weekdays


@pytest.mark.parametrize(
    ("days", "texts"),
    [
        (
            (0, 1, 2, 3, 4),
            "mon-fri|Mo-Fr|M-F|Lun-Vie|de lunes a viernes|L-V|L a V|LMXJV|seg a sex|2ª a 6ª|2a a 6a"
            "|segunda-feira à sexta-feira|du lundi au vendredi|Montag bis Freitag|weekdays|1-5"
            "|días hábiles|dias úteis|Lun. – Vie.|MTWRF",
        ),
        ((0, 2, 4), "mon;wed;fri|L,X,V|L-X-V|Lu-Mi-Vi|seg/qua/sex|2ª, 4ª e 6ª|MWF|Mo, Mi und Fr"),
        ((1, 3), "Di, Do|Tue & Thu|martes y jueves|Terça Feira, Quinta Feira|Tues/Thurs"),
        ((0, 1, 2, 3, 4, 5), "todos menos domingo|daily except Sunday|werktags"),
        ((0, 4, 5, 6), "fri-mon"),
        ((5, 6), "Sa-Do|sáb y dom|weekend"),
        ((1, 2, 3, 4, 5), "Di-Sa"),
    ],
)
def test_weekdays(days, texts):
    texts = texts.split("|")
    assert {text: parse_weekdays(text) for text in texts} == dict.fromkeys(texts, days)


@pytest.mark.parametrize("text", ["Do", "M", "mon-", "someday", "9", "", "mon 9-13", "not monday"])
def test_what_is_unsure_is_refused(text):
    with pytest.raises(InputError):
        parse_weekdays(text)


def test_the_column_tells_which_language_an_abbreviation_is_in():
    assert parse_weekdays("Do", language_of_column(["Mo", "Do", "Mi"])) == (3,)
    assert parse_weekdays("Do", language_of_column(["Lu", "Do"])) == (6,)
