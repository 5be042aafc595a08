"""Door boards on UDP, where the host is the limit and not the wire."""

import contextlib
import resource
import statistics
import subprocess
import threading
import time
from collections.abc import Iterator

import harness
import web
from door_site import card
from figures import Figure, percentile
from harness import Server
from rig import BARE, Rig, join, port_of, read_singly, roster, usage_of, watch
from simulator import Device
from usage import Usage

RECORDS = 100_000
ROUNDS = 3
SLOW_RECORDS = 2000

BOARDS = 1000
POLL_MS = 200
CARDS = 20
SETTLE_SECONDS = 2
CPU_SECONDS = 10
SWIPES = 500
SWIPES_A_SECOND = 50
USUAL_FILE_LIMIT = 1024


def seconds_to_store(rig: Rig, board: Device, count: int) -> float:
    server = rig.serve()
    began = time.monotonic()
    join(server, board, purge_at=2 * RECORDS)
    watch(lambda: server.last_event_id() >= count, "the records", every=0.025)
    seconds = time.monotonic() - began
    server.stop()
    return seconds


def rates(rig: Rig, count: int, reply_ms: int) -> list[float]:
    """Records a second: read by the bare loop, and stored by the server."""
    board = rig.sim.add("door", serial=30001, layout="v80", link="udp")
    board.fill(count)
    if reply_ms:
        board.faults(delay=100, delay_ms=reply_ms)
    rounds = [(read_singly(board, "records", count), seconds_to_store(rig, board, count))
              for _ in range(ROUNDS)]
    return [count / statistics.median(seconds) for seconds in zip(*rounds)]


def records(rig: Rig) -> Iterator[Figure]:
    bare, stored = rates(rig, RECORDS, 0)
    yield Figure("100,000 v80 records, stored durably", stored, "/s", 0.7 * bare, bare, True)
    bare, stored = rates(rig, SLOW_RECORDS, 1)
    yield Figure("2,000 from a board that takes 1 ms to answer", stored, "/s", baseline=bare)


@contextlib.contextmanager
def soft_file_limit(most: int) -> Iterator[None]:
    """For the processes started meanwhile."""
    before = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (most, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, before)


def polling(rig: Rig, boards: list[Device], usage: Usage) -> tuple[float, float]:
    """The percentage of a core that a process takes, and the requests a second to a board."""
    sample = rig.random.sample(boards, 50)
    time.sleep(SETTLE_SECONDS)
    began, before = time.monotonic(), sum(board.stats()["frames_in"] for board in sample)
    percent = usage.percent_of_a_core(CPU_SECONDS)
    requests = sum(board.stats()["frames_in"] for board in sample) - before
    return percent, requests / len(sample) / (time.monotonic() - began)


def bare_polling(rig: Rig, boards: list[Device]) -> tuple[float, float, float]:
    """As `polling`, and then its memory."""
    pairs = [str(number) for board in boards for number in (port_of(board), board.serial)]
    with subprocess.Popen([BARE, "poll", str(POLL_MS), *pairs]) as process:
        try:
            usage = Usage(process.pid)
            return *polling(rig, boards, usage), usage.resident_mb()
        finally:
            process.terminate()


def swipe_delays(rig: Rig, server: Server, boards: list[Device]) -> list[float]:
    """Milliseconds from a swipe to its event on the stream, once at each of some boards."""
    stream = rig.cleanup.enter_context(contextlib.closing(web.Stream(server.connect())))
    swiped: dict[str, float] = {}

    def swipe() -> None:
        for board in rig.random.sample(boards, SWIPES):
            time.sleep(rig.random.expovariate(SWIPES_A_SECOND))
            swiped[board.name] = time.monotonic()
            board.swipe(card(0))

    threading.Thread(target=swipe, daemon=True).start()
    delays: list[float] = []
    while len(delays) < SWIPES:
        _, event = stream.next()
        if event["kind"] == "granted":
            delays.append(1000 * (time.monotonic() - swiped[event["device"]]))
    return delays


def fleet(rig: Rig) -> Iterator[Figure]:
    boards = [rig.sim.add("door", serial=30001 + i, layout="v80", link="udp")
              for i in range(BOARDS)]
    bare_cpu, bare_rate, bare_mb = bare_polling(rig, boards)

    with soft_file_limit(USUAL_FILE_LIMIT):
        server = rig.serve()
    doors = [join(server, board)[0] for board in boards]
    server.post("/groups", {"name": "Staff", "doors": [{"door": door} for door in doors]})
    server.post("/roster", roster(CARDS, group="Staff"))
    harness.wait_for(lambda: server.get("/status")["pending"] == 0, "the cards to be sent")
    usage = usage_of(server)

    cpu, rate = polling(rig, boards, usage)
    yield Figure("Requests to each of 1,000 boards", rate, "/s", baseline=bare_rate)
    yield Figure("CPU, of one core", cpu, "%", 1.5 * bare_cpu, bare_cpu)
    yield Figure(f"Swipe to event stream, p99 of {SWIPES}",
                 percentile(swipe_delays(rig, server, boards), 99), "ms", 300)
    yield Figure("Memory, at its peak", usage.peak_mb(), "MB", 64, bare_mb)
    yield Figure("Boards online under a soft limit of 1,024 files", server.get("/status")["online"],
                 "", BOARDS, more_is_better=True)
