"""Measures the release program beside its baselines. docs/performance.md explains each row."""

import argparse
import contextlib
import os
import pathlib
import platform
import sys
import tempfile
import traceback

from figures import Figure, Row
from rig import Rig
from rows import (attendance, bus, camera, idle, lane, network, queries, roster, scale, stays,
                  transfers, wg64)

ROWS: dict[str, Row] = {
    "records": transfers.records,
    "permissions": transfers.permissions,
    "load": bus.load,
    "block": bus.block,
    "open": bus.remote_open,
    "udp": network.records,
    "fleet": network.fleet,
    "cards64": wg64.cards,
    "events64": wg64.backlog,
    "push64": wg64.pushes,
    "lane": lane.card_to_open,
    "camera": camera.pushes,
    "roster": roster.imports,
    "scale": scale.changes,
    "queries": queries.console,
    "attendance": attendance.payroll,
    "stays": stays.money,
    "idle": idle.ten_devices,
}
COLUMNS = {"Row": 11, "Figure": 52, "Baseline": 12, "Measured": 12, "Target": 12, "Result": 6}


def print_line(*cells: str) -> None:
    """One line of a Markdown table."""
    print("|", " | ".join(map(str.ljust, cells, COLUMNS.values())), "|", flush=True)


def print_figure(row: str, figure: Figure) -> None:
    result = "" if figure.target is None else "MISSED" if figure.missed else "met"
    print_line(row, figure.what, figure.show(figure.baseline), figure.show(figure.value),
               figure.show_target(), result)


def describe_machine() -> str:
    lines = pathlib.Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(": ")[2] for line in lines if line.startswith("model name")]
    return (f"{os.cpu_count()} cores of {models[0] if models else platform.machine()}, "
            f"Linux {platform.release()}, data in {tempfile.gettempdir()}, "
            f"load average {os.getloadavg()[0]:.1f} at the start")


def run_row(name: str) -> bool:
    """False if it could not be measured. A missed target is a result, and no failure."""
    try:
        with contextlib.ExitStack() as cleanup:
            for figure in ROWS[name](Rig(cleanup)):
                print_figure(name, figure)
    except (AssertionError, OSError):
        traceback.print_exc()
        print_line(name, "could not be measured", "", "", "", "FAILED")
        return False
    return True


def main() -> int:
    parser = argparse.ArgumentParser(prog="make bench", usage='%(prog)s [ROWS="ROW..."]')
    parser.add_argument("rows", nargs="*", default=ROWS)
    names = parser.parse_args().rows
    for name in set(names) - set(ROWS):
        parser.error(f"there is no row '{name}'; choose from {' '.join(ROWS)}")
    # /tmp is often in memory, where a durable commit costs nothing.
    tempfile.tempdir = os.environ.get("TMPDIR", "/var/tmp")
    print(describe_machine(), end="\n\n")
    print_line(*COLUMNS)
    print_line(*("-" * width for width in COLUMNS.values()))
    return 0 if all([run_row(name) for name in names]) else 1


sys.exit(main())
