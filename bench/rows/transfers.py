"""How many bytes a long read from a classic board puts on the line."""

from collections.abc import Iterator

import harness
from figures import Figure
from rig import Rig, join, line_bytes, read_singly, watch
from simulator import Device

RECORDS = 30_000
PERMISSIONS = 30_000
BASELINE_COUNT = 1000


def filled(rig: Rig, what: str, link: str = "pty", pages: bool = True) -> Device:
    board = rig.sim.add("door", serial=11001, layout="classic", link=link, pages=pages)
    if what == "records":
        board.fill(RECORDS)
    else:
        board.grant(10100001, count=PERMISSIONS)
    return board


def bytes_each_singly(rig: Rig, what: str) -> float:
    board = filled(rig, what, "udp")
    read_singly(board, what, BASELINE_COUNT)
    return line_bytes(board) / BASELINE_COUNT


def bytes_each_by_cli(board: Device, count: int, *verb: str) -> float:
    done = harness.run("door", *verb, "--link", board.link, "--serial", board.serial, "--json")
    assert done.stdout.count("\n") == count
    return line_bytes(board) / count


def records(rig: Rig) -> Iterator[Figure]:
    baseline = bytes_each_singly(rig, "records")
    for pages, how, target in ((True, "by pages", 10), (False, "where pages fail", 35)):
        each = bytes_each_by_cli(filled(rig, "records", pages=pages), RECORDS, "records")
        yield Figure(f"A record {how}, CLI", each, "bytes", target, baseline)

        server, board = rig.serve(), filled(rig, "records", pages=pages)
        join(server, board)
        watch(lambda: server.last_event_id() >= RECORDS, "the records")
        yield Figure(f"A record {how}, server", line_bytes(board) / RECORDS, "bytes", target,
                     baseline)
        server.stop()


def permissions(rig: Rig) -> Iterator[Figure]:
    baseline = bytes_each_singly(rig, "permissions")
    each = bytes_each_by_cli(filled(rig, "permissions"), PERMISSIONS, "permissions", "list")
    yield Figure("A permission read back, CLI", each, "bytes", 20, baseline)

    server, board = rig.serve(), filled(rig, "permissions")
    join(server, board)
    watch(lambda: server.device(board.name)["state"].get("inherited") == PERMISSIONS,
          "the read-back")
    yield Figure("A permission read back, server", line_bytes(board) / PERMISSIONS, "bytes", 20,
                 baseline)
