import datetime as dt
import json

import numpy as np
import pytest

from fieldroutes import Pin, Rep, Shop
from fieldroutes.model.message import Message, Remark
from fieldroutes.planning.codec import DecodeError, decode, encode


@pytest.mark.parametrize(
    "value",
    [
        Shop("007", "Peña {0}", 1.5, -2.5, skills=("a",), extra={"Zona": ""}, service_min=0.0),
        Rep("Ana", start=(1.0, 2.0), returns=False, absent=(dt.date(2027, 1, 2),), max_stops=0),
        Remark(Message("{a} {b:.1f} {c}", a=Message("x"), b=1.25, c=dt.date(2027, 1, 2)), row=0),
    ],
)
def test_values_come_back_equal_through_json(value):
    assert decode(type(value), json.loads(json.dumps(encode(value)))) == value


def test_numpy_numbers_become_plain():
    text = json.dumps(encode(Shop("a", lat=np.float32(1.5), priority=np.int64(1))))
    assert json.loads(text) == {"id": "a", "lat": 1.5, "demand": 0.0, "priority": 1}


def test_fields_added_later_are_ignored_and_absent_ones_take_their_default():
    assert decode(Pin, {"shop_id": "a", "colour": "red"}) == Pin("a")


@pytest.mark.parametrize(
    ("value", "path"),
    [
        ([{"shop_id": 1}], "0.shop_id"),
        ([{"shop_id": "a"}, {}], "1.shop_id"),
        ([{"shop_id": "a", "day": "Monday"}], "0.day"),
        ([{"shop_id": "a", "time": 1.5}], "0.time"),
        ([{"shop_id": "a", "time": float("nan")}], "0.time"),
    ],
)
def test_a_wrong_value_is_named_by_its_path(value, path):
    with pytest.raises(DecodeError) as error:
        decode(tuple[Pin, ...], value)
    assert str(error.value) == path


@pytest.mark.parametrize("template", ["{missing}", "{a.real}", "{a:>99999}", "{", "{0}"])
def test_a_stored_message_may_only_name_its_values(template):
    with pytest.raises(DecodeError):
        decode(Message, {"template": template, "values": {"a": 1}})
