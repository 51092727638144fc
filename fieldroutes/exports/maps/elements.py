"""The bridge from folium to the scripts in `assets/`, and for users' text, which it would run."""

from __future__ import annotations

import base64
import html
import json
import re
from functools import cache
from importlib.resources import files
from typing import Any

from branca.element import Element, MacroElement
from jinja2 import Template

_ENTITIES = {ord(character): f"&#{ord(character)};" for character in "`${}\\"}
# In JSON these occur only inside strings, where a \u escape means the same.
_ACTIVE_IN_SCRIPT = re.compile(r"[<`$]|\{(?=[{%#])")
_OURS = "fieldroutes.exports.maps"
_LEAFLET = "xstatic.pkg.leaflet"


class Call(MacroElement):
    """Runs `Fieldroutes.<function>(parent, data)` in the browser."""

    _template = Template("{% macro script(this, kwargs) %}{{ this.code() }}{% endmacro %}")

    def __init__(self, function: str, data: object) -> None:
        super().__init__()
        self._function = function
        self._data = as_script(data)

    def code(self) -> str:
        assert self._parent is not None
        return f"Fieldroutes.{self._function}({self._parent.get_name()}, {self._data});"

    def render(self, **kwargs: Any) -> Any:
        # folium would compile the script as a template: slow for megabytes of data.
        figure: Any = self.get_root()
        figure.script.add_child(_Verbatim(self.code()), name=self.get_name())


class _Verbatim(Element):
    def __init__(self, text: str) -> None:
        super().__init__()
        self._text = text

    def render(self, **kwargs: Any) -> str:
        return self._text


def scripts() -> list[tuple[str, str]]:
    ours = ("base.js", "internals.js", "marks.js", "layers.js", "lasso.js", "legend.js")
    return [
        ("leaflet", _data_url("text/javascript", _LEAFLET, "data/leaflet.js")),
        *((name, _data_url("text/javascript", _OURS, f"assets/{name}")) for name in ours),
    ]


def styles() -> list[tuple[str, str]]:
    return [
        ("leaflet_css", _data_url("text/css", _LEAFLET, "data/leaflet.css")),
        ("map_css", _data_url("text/css", _OURS, "assets/map.css")),
    ]


@cache
def _data_url(kind: str, package: str, path: str) -> str:
    content = base64.b64encode(files(package).joinpath(path).read_bytes()).decode()
    return f"data:{kind};charset=utf-8;base64,{content}"


def escape(text: str) -> str:
    """HTML that shows the text as typed. All that a map shows passes through here."""
    return html.escape(text).translate(_ENTITIES)


def as_script(value: object) -> str:
    """A JavaScript literal that keeps values such as shop ids exact, and can sit in any page."""
    text = json.dumps(value, separators=(",", ":"))
    return _ACTIVE_IN_SCRIPT.sub(lambda found: f"\\u{ord(found[0]):04x}", text)
