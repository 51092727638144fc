"""Every method by name. Light: nothing here loads numpy or numba."""

from __future__ import annotations

from dataclasses import dataclass

from fieldroutes.model.message import Message


@dataclass(frozen=True)
class Method:
    """A way to plan."""

    name: str
    summary: Message
    credit: str
    function: str  # "module:function" in this package, imported when first run
    options: tuple[str, ...] = ()


METHODS = {
    "best": Method(
        "best",
        Message("The default search: ruin and recreate, under every rule."),
        "Christiaens and Vanden Berghe 2020",
        "best:best",
    )
}
