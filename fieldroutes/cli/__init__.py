"""The command line: parse, call, show. Private: the public API is `fieldroutes` itself."""

from __future__ import annotations

import sys
from collections.abc import Sequence

from fieldroutes.cli import interrupts


def main(arguments: Sequence[str] | None = None) -> None:
    """Run one command and exit. Without arguments it is that of the process, which then ends."""
    with interrupts.handled(until_exit=arguments is None):
        # Only now, since Ctrl-C can come during an import too.
        from fieldroutes.cli.dispatch import dispatch
        from fieldroutes.cli.startup import collect_garbage_seldom

        if arguments is None:
            collect_garbage_seldom()
        sys.exit(dispatch(sys.argv[1:] if arguments is None else arguments))
