"""Messages in Spanish and Portuguese. Private: the public API is `fieldroutes` itself.

A language is a folder of JSON catalogues, one for each layer, from English template to translation.
"""

from __future__ import annotations

import json
from functools import cache
from pathlib import Path

from fieldroutes.model.message import Message

LANGUAGES = {"en": "English", "es": "Español", "pt": "Português"}


@cache
def catalogue(language: str) -> dict[str, str]:
    entries: dict[str, str] = {}
    if language in LANGUAGES:
        for file in sorted((Path(__file__).parent / language).glob("*.json")):
            entries.update(json.loads(file.read_text(encoding="utf-8")))
    return entries


def translate(message: Message, language: str) -> str:
    values = {
        name: translate(value, language) if isinstance(value, Message) else value
        for name, value in message.values.items()
    }
    return catalogue(language).get(message.template, message.template).format(**values)
