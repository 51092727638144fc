"""The columns of a sheet of visits: what really happened."""

from __future__ import annotations

from fieldroutes.columns.column import Column, Notation
from fieldroutes.columns.evidence import is_dates
from fieldroutes.columns.shops import REP
from fieldroutes.model.message import Message
from fieldroutes.text.outcomes import parse_outcome

# fmt: off
COLUMNS = (
    Column("shop_id", Message("Shop code"),
        headers="shop id, id, code, codigo, cod, identificador, clave, numero cliente, nro cliente"
        ", n cliente, no cliente, customer number, customer no, store number, store no"
        ", shop number, account number, codigo cliente, cod cliente, id cliente, codigo comercio"
        ", id comercio, codigo loja, id loja, shop code, customer id, customer code, store id"
        " // ref, shop, store, comercio, loja, tienda, cliente, customer, client, pdv"),
    Column("date", Message("Date of the visit"), Notation.DATE, fits=is_dates, example="2027-03-15",
        headers="date, visit date, date visit, fecha visita, data visita, fecha, data, fecha hora"
        ", data hora, visited on // day, dia, timestamp, marca temporal, carimbo data hora"),
    Column("outcome", Message("Outcome"), parse_outcome, fits=parse_outcome,
        example="made, missed, closed",
        headers="outcome, resultado, result // status, estado, estatus, situacion, situacao"
        ", visited, visitado, visitada, made, done, hecha, hecho, realizada, realizado, feita"
        ", feito, visit, visita"),
    Column("rep", Message("Rep"), Notation.TEXT, headers=f"{REP}, comercial, visited by"),
    Column("note", Message("Note"), Notation.TEXT,
        headers="note, notes, nota, notas, comment, comments, comentario, comentarios, observacion"
        ", observaciones, observacao, observacoes, obs, remarks, anotacao, anotacoes"
        " // motivo, reason"),
)
# fmt: on
