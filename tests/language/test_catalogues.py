"""Every `Message("...")` and `t("...")` in the source is translated, with the same values."""

import ast
import json
import re
from functools import cache
from pathlib import Path
from string import Formatter

import pytest

import fieldroutes
from fieldroutes.language import LANGUAGES, catalogue, translate
from fieldroutes.model.message import Message, Remark

PACKAGE = Path(fieldroutes.__file__).parent
LAYERS = sorted(path.parent.name for path in PACKAGE.glob("*/__init__.py"))
TRANSLATED = sorted(set(LANGUAGES) - {"en"})


@cache
def templates(layer):
    return set(literals(layer))


def literals(layer):
    for file in (PACKAGE / layer).rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Message", "t"):
                assert not isinstance(node.args[0], ast.JoinedStr), f"{file}:{node.lineno}"
                if isinstance(node.args[0], ast.Constant):
                    yield node.args[0].value


def values(template):
    return {name for _, name, _, _ in Formatter().parse(template) if name}


@pytest.mark.parametrize("language", TRANSLATED)
@pytest.mark.parametrize("layer", [layer for layer in LAYERS if layer != "cli"])
def test_catalogue_matches_the_source(layer, language):
    worded = {text for text in templates(layer) if re.search(r"\w\w", re.sub(r"{.*?}", "", text))}
    assert sorted(worded - set(catalogue(language))) == []
    file = PACKAGE / "language" / language / f"{layer}.json"
    own = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    assert sorted(set(own) - templates(layer)) == []


@pytest.mark.parametrize("language", TRANSLATED)
def test_every_entry_is_used_keeps_its_values_and_is_overruled_by_no_other_file(language):
    used, merged = set().union(*map(templates, LAYERS)), catalogue(language)
    for file in (PACKAGE / "language" / language).glob("*.json"):
        for text, words in json.loads(file.read_text(encoding="utf-8")).items():
            assert (text in used, values(text), words) == (True, values(words), merged[text]), text


def test_nested_messages_are_translated_and_users_text_is_not_evaluated():
    remark = Remark(Message("{name}", name="{row}"), file="a.csv", row=3, column="lat")
    assert translate(remark.message, "es") == 'a.csv, fila 3, columna "lat": {row}'
