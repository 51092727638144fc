"""Users' text on its way through folium, which would run it as a template."""

from __future__ import annotations

import html
import json
import re

_ENTITIES = {ord(character): f"&#{ord(character)};" for character in "`${}\\"}
# In JSON these occur only inside strings, where a \u escape means the same.
_ACTIVE_IN_SCRIPT = re.compile(r"[<`$]|\{(?=[{%#])")


def escape(text: str) -> str:
    """HTML that shows the text as typed. All that a map shows passes through here."""
    return html.escape(text).translate(_ENTITIES)


def as_script(value: object) -> str:
    """A JavaScript literal that keeps values such as shop ids exact, and can sit in any page."""
    text = json.dumps(value, separators=(",", ":"))
    return _ACTIVE_IN_SCRIPT.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
