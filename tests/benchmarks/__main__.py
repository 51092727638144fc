"""Runs benchmark topics and prints their tables. A topic is a module here with a `run`."""

import argparse
import ast
import multiprocessing
import os
import sys
import time
import traceback
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from fieldroutes.exports.files.atomic import write_atomically
from tests.benchmarks.harness.provenance import provenance
from tests.benchmarks.harness.setup import Setup
from tests.benchmarks.harness.topics import run_topic

HERE = Path(__file__).resolve().parent


def main():
    titles = _topics()
    options = _parse(titles)
    if options.data:  # the topics' processes inherit it
        os.environ["FIELDROUTES_BENCHMARK_DATA"] = str(Path(options.data).resolve())
    setup = Setup(options.quick, options.lanes, options.every, options.peers_every, options.seed)
    failed = []
    for topic in options.topics or titles:
        began = time.perf_counter()
        # A fresh process, so that no topic inherits another's memory or warm caches.
        with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
            try:
                tables, used_setup = process.submit(run_topic, topic, setup).result()
            except Exception:
                traceback.print_exc()
                failed.append(topic)
                continue
        origin = provenance(_command(topic, setup if used_setup else Setup(setup.quick)))
        text = "\n\n".join([f"## {titles[topic]}", origin, *(t.markdown() for t in tables)])
        print(f"{text}\n", flush=True)
        print(f"  {topic} took {time.perf_counter() - began:.0f} s", file=sys.stderr)
        if options.out:
            charts = {name: svg for table in tables for name, svg in table.charts.items()}
            for name, content in {f"{topic}.md": f"{text}\n", **charts}.items():
                write_atomically(options.out / name, content)
    if failed:
        sys.exit(f"Failed: {', '.join(failed)}")


def _topics():
    titles = {}
    for file in sorted(HERE.glob("*.py")):
        module = ast.parse(file.read_text(encoding="utf-8"))
        if any(isinstance(node, ast.FunctionDef) and node.name == "run" for node in module.body):
            titles[file.stem] = (ast.get_docstring(module) or file.stem).splitlines()[0].rstrip(".")
    return titles


def _parse(titles):
    parser = argparse.ArgumentParser(
        "python -m tests.benchmarks",
        epilog="topics:\n" + "\n".join(f"  {name:12} {title}" for name, title in titles.items()),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("topics", nargs="*", metavar="TOPIC", help="default: all")
    parser.add_argument("--quick", action="store_true", help="a token run, to see that it works")
    parser.add_argument("--data", metavar="DIR", help="the instances; see docs/benchmarks.md")
    parser.add_argument("--out", type=Path, metavar="DIR", help="also write the tables and charts")
    for flag, text in (
        ("--lanes", "run N single-threaded solves at once"),
        ("--every", "take every Nth case of a set"),
        ("--peers-every", "run the peers that no target depends on for every Nth case taken"),
    ):
        parser.add_argument(flag, type=int, default=1, metavar="N", help=text)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if unknown := [topic for topic in options.topics if topic not in titles]:
        parser.error(f"no topic {unknown[0]!r}; choose from {', '.join(titles)}")
    if min(options.lanes, options.every, options.peers_every) < 1:
        parser.error("--lanes, --every and --peers-every must be 1 or more")
    return options


def _command(topic, setup):
    words = ["python -m tests.benchmarks", topic]
    for name, value in vars(setup).items():
        if value != getattr(Setup(), name):
            words.append(f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}"))
    return " ".join(words)


if __name__ == "__main__":
    main()
