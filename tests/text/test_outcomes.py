import pytest

from fieldroutes.model.errors import InputError
from fieldroutes.text.outcomes import parse_outcome


@pytest.mark.parametrize(
    ("outcome", "texts"),
    [
        ("made", ["made", "Visita realizada", "HECHA.", "Sí", "concluída", "✔️", "VERDADERO"]),
        ("missed", ["missed", "not_visited", "No visitado", "visita não realizada", "Não", "❌"]),
        ("closed", ["Closed", "local cerrado", "Loja fechada", "estava fechado"]),
    ],
)
def test_outcomes(outcome, texts):
    assert {parse_outcome(text) for text in texts} == {outcome}


@pytest.mark.parametrize("text", ["x", "1", "not closed", "pendiente", "visita", "no sé", ""])
def test_what_could_mean_either_is_refused(text):
    with pytest.raises(InputError, match="made, missed or closed"):
        parse_outcome(text)
