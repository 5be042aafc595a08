"""The console's queries, on two sites that differ only in the length of their history."""

import datetime
import time
from collections.abc import Iterator

from door_site import card
from figures import Figure, percentile
from harness import Server
from history import EVENTS_A_DAY, add_history
from rig import Rig, download, join, roster, seconds_for, usage_of

SHORT, LONG = 100_000, 10_000_000
PEOPLE = 30_000
BOARDS = 7
FEWEST_REPEATS, MOST_REPEATS = 20, 200
SECONDS_A_QUERY = 2
EXPORT_ROWS = (50_000, 500_000)


def furnish(rig: Rig, events: int) -> Server:
    server = rig.serve()
    for i in range(BOARDS):
        join(server, rig.sim.add("door", name=f"site{events}-{i}", serial=30001 + i, layout="v80"),
             name=f"board{i}", doors=[f"Front{i}", f"Unused{i}"])
    server.post("/roster", roster(PEOPLE))
    server.post("/work-shifts", {"name": "Day", "start": "09:00", "end": "17:00"})
    server.post("/work-assignments", {"shift": "Day"})
    server.wait_in_step()
    add_history(server, events)
    server.wait_in_step()
    return server


def days_ago(days: float) -> str:
    return datetime.datetime.fromtimestamp(time.time() - days * 86400, datetime.UTC).strftime("%F")


def queries() -> dict[str, str]:
    events = "/events?order=newest"
    week = f"from={days_ago(14)}&to={days_ago(8)}"
    day = f"/reports/attendance/days?from={days_ago(1)}"
    return {
        "Status": "/status",
        "Devices": "/devices",
        "Doors": "/doors",
        "Today's chart": "/events/counts",
        "Open alarms": "/alarms",
        "Newest events": events,
        "Events of a week": f"{events}&{week}",
        "Events of a week, oldest first": f"/events?{week}",
        "Events of a kind": f"{events}&kind=denied",
        "Events of a device": f"{events}&device=board3",
        "Events of a door": f"{events}&door=Front3",
        "Events of a person": f"{events}&person=7",
        "Events of a card": f"{events}&card={card(0)}",
        "Events of a kind at a door": f"{events}&kind=denied&door=Front3",
        "Events of a kind at an unused door": f"{events}&kind=denied&door=Unused3",
        "People": "/people",
        "People, searched": "/people?q=29999",
        "Why a card is refused": f"/cards/{card(0)}/explain?door=Front3",
        "Who is inside": "/reports/inside",
        "Attendance of a day": day,
        "Attendance of a day, only late": f"{day}&only=late",
        "Attendance of a day, no match": f"{day}&only=holiday",
        "Attendance of a month": f"/reports/attendance/month?month={days_ago(7)[:7]}",
        "Audit trail": "/audit",
    }


def p95_ms(servers: list[Server], path: str) -> list[float]:
    """The servers take turns, so that a disturbance falls on both."""
    rounds: list[list[float]] = []
    end = time.monotonic() + SECONDS_A_QUERY
    while len(rounds) < (MOST_REPEATS if time.monotonic() < end else FEWEST_REPEATS):
        rounds.append([1000 * seconds_for(lambda: download(server, path)) for server in servers])
    return [percentile(samples, 95) for samples in zip(*rounds)]


def export_peak_mb(server: Server, rows: int, file_format: str) -> float:
    server.restart()
    since = days_ago(rows / EVENTS_A_DAY)
    download(server, f"/events?order=newest&from={since}&format={file_format}")
    return usage_of(server).peak_mb()


def console(rig: Rig) -> Iterator[Figure]:
    servers = [furnish(rig, SHORT), furnish(rig, LONG)]
    for what, path in queries().items():
        short, long = p95_ms(servers, path)
        yield Figure(f"{what}, p95", long, "ms", min(2 * short, 50), short)
    for file_format in ("csv", "xlsx"):
        few, many = (export_peak_mb(servers[1], rows, file_format) for rows in EXPORT_ROWS)
        yield Figure(f"Memory to export 500,000 events as {file_format}", many, "MB", 1.1 * few,
                     few)
