"""A trial reading of an XLS file, run as a script in a process of its own.

One damaged byte can make calamine ask for more memory than there is, which ends its process.
This one may end; the app's may not.
"""

import contextlib
import io
import sys

MEMORY_BYTES = 1536 * 1024 * 1024


def main() -> None:
    data = sys.stdin.buffer.read()
    with contextlib.suppress(ImportError, ValueError, OSError):  # not every system can limit it
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
    from python_calamine import CalamineWorkbook

    # An ordinary error is left for the real reading to explain.
    with contextlib.suppress(Exception):
        CalamineWorkbook.from_filelike(io.BytesIO(data))


if __name__ == "__main__":
    main()
