"""What came of a visit, as people write it."""

from __future__ import annotations

from fieldroutes.model.errors import InputError
from fieldroutes.model.message import Message
from fieldroutes.model.reports import VisitOutcome
from fieldroutes.text.words import fold, shorten

# No "x" and no figures: to some an x is a tick, to others a cross.
_WORDS: dict[VisitOutcome, str] = {
    "made": "made|visited|done|completed|ok|yes|true|si|sim|verdadero|verdadeiro|✓|✔|✅|hecha"
    "|hecho|visitada|visitado|realizada|realizado|completada|completado|efectuada|efetuada|feita"
    "|feito|concluida|concluido",
    "missed": "missed|skipped|no|nao|false|falso|✗|✘|❌|perdida|perdido|omitida|omitido|fallida"
    "|sin visitar|sin hacer|sem visita|falhada|faltou",
    "closed": "closed|found closed|shut|cerrada|cerrado|estaba cerrado|estaba cerrada|fechada"
    "|fechado|estava fechada|estava fechado|encerrada|encerrado",
}
_OUTCOMES = {word: outcome for outcome, words in _WORDS.items() for word in words.split("|")}
_SUBJECTS = ("visit", "visita", "shop", "comercio", "local", "tienda", "loja")
_NEGATIONS = ("not", "no", "nao")


def parse_outcome(text: str) -> VisitOutcome:
    """From `made`, `Visita realizada`, `no visitado` or `loja fechada`."""
    words = fold(text[:100]).replace("_", " ").strip(".! \ufe0f").split()
    if len(words) > 1 and words[0] in _SUBJECTS:
        del words[0]
    if words and words[0] in _NEGATIONS and _OUTCOMES.get(" ".join(words[1:])) == "made":
        return "missed"
    if outcome := _OUTCOMES.get(" ".join(words)):
        return outcome
    raise InputError(
        Message('"{value}" is not an outcome of a visit.', value=shorten(text)),
        Message("Write made, missed or closed."),
    )
