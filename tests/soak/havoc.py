"""Everything that goes wrong, and the watch on the server's memory and open files."""

import datetime
import os
import pathlib
import resource
import time
from typing import Callable

import harness
import simulator
from world import Part, World

# One reply in ten. A late one comes after the host has stopped waiting.
FAULTS = {"drop": 3, "delay": 2, "double": 3, "corrupt": 2, "delay_ms": 700}
SPARE_FILES = 12  # Requests in hand, and the database connections that serve them.
SPARE_MEMORY_KIB = 4096


class Havoc(Part):
    """Kills the server so many times; then lets it run, with every other fault, and watches it."""

    pause = 0.1

    def __init__(self, world: World, kills: int, steady_seconds: float) -> None:
        self.world, self.rng = world, world.rng("havoc")
        self.kills_left, self.steady_seconds = kills, steady_seconds
        self.last_kill = time.monotonic()
        self.repairs: dict[str, tuple[float, Callable[[], object]]] = {}
        self.samples: list[tuple[int, int]] = []
        for device in world.devices:
            device.faults(**FAULTS)

    def is_over(self) -> bool:
        return not self.kills_left and time.monotonic() > self.last_kill + self.steady_seconds

    def act(self) -> None:
        for name, (due, repair) in list(self.repairs.items()):
            if time.monotonic() > due:
                del self.repairs[name]
                repair()
        self.world.park.clock.advance(self.rng.uniform(0, 30))  # So that parking costs something.
        for chance, upset in ((0.03, self.unplug), (0.005, self.fill_disk),
                              (0.02, self.upset_a_clock), (0.005, self.step_the_sites_clock)):
            if self.rng.random() < chance:
                upset()
        if not self.kills_left:
            self.samples.append(self.measure())
        elif self.rng.random() < 0.08:
            self.kill()

    def break_for_a_while(self, name: str, repair: Callable[[], object]) -> None:
        self.repairs[name] = time.monotonic() + self.rng.uniform(0.2, 3), repair

    def kill(self) -> None:
        self.world.server.kill()
        self.repairs.pop("disk", None)
        time.sleep(self.rng.choice([0, 0, 0, 0.5]))
        self.world.server.start()
        self.kills_left -= 1
        self.last_kill = time.monotonic()
        self.world.count("kill -9s")

    def unplug(self) -> None:
        device: simulator.Device = self.rng.choice(self.world.devices)
        device.unplug()
        self.break_for_a_while(device.link, device.plug)
        self.world.count("links unplugged")

    def fill_disk(self) -> None:
        """To the server, a limit on the size of its files is a disk with no room."""
        if "disk" not in self.repairs:
            limit = self.world.server.process.pid, resource.RLIMIT_FSIZE
            usual = resource.prlimit(*limit)
            resource.prlimit(*limit, (0, usual[1]))
            self.break_for_a_while("disk", lambda: resource.prlimit(*limit, usual))
            self.world.count("full disks")

    def upset_a_clock(self) -> None:
        board = self.rng.choice([one for one in self.world.devices if one.family == "door"])
        wrong = datetime.datetime.fromisoformat(self.world.park.time(self.rng.randint(-9000, 9000)))
        self.rng.choice([lambda: board.clock("2000-01-01T00:00:00"),
                         lambda: board.do("break-clock"),
                         lambda: board.clock(wrong.strftime("%Y-%m-%dT%H:%M:%S"))])()
        self.world.count("clock jumps")

    def step_the_sites_clock(self) -> None:
        self.world.park.clock.advance(self.rng.choice([-3600, -90, 3600]))
        # A step back raises a doubt, which an admin settles a little later.
        self.break_for_a_while("clock", lambda: self.world.server.post("/clock/confirm"))
        self.world.count("clock jumps")

    def measure(self) -> tuple[int, int]:
        process = pathlib.Path(f"/proc/{self.world.server.process.pid}")
        pages = int((process / "statm").read_text().split()[1])
        return pages * resource.getpagesize() // 1024, len(os.listdir(process / "fd"))

    def settle(self) -> None:
        for _, repair in self.repairs.values():
            repair()
        for device in self.world.devices:
            device.faults()
            stats = device.stats()
            self.world.count("replies", stats["frames_out"])
            self.world.count("replies spoiled", sum(
                stats[fault] for fault in ("dropped", "delayed", "doubled", "corrupted")))

    def judge(self) -> None:
        """The first third is for caches to fill. The last must end no higher than the second."""
        third = len(self.samples) // 3
        if third == 0:
            return
        memory, files = map(max, zip(*self.samples[third:2 * third]))
        later_memory, later_files = map(max, zip(*self.samples[-third:]))
        counts = self.world.counts
        counts["KiB in the middle"], counts["KiB at the end"] = memory, later_memory
        counts["files in the middle"], counts["files at the end"] = files, later_files
        self.world.expect(later_files <= files + SPARE_FILES, "open files grow",
                          (files, later_files))
        # AddressSanitizer holds on to freed memory, and reports leaks itself at the stop.
        if b"__asan_init" not in pathlib.Path(harness.PROGRAM).read_bytes():
            self.world.expect(later_memory <= memory + SPARE_MEMORY_KIB, "memory grows",
                              (memory, later_memory))
