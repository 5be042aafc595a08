"""What a running process uses, from /proc."""

import os
import pathlib
import time

MB = 1e6


class Usage:
    def __init__(self, pid: int) -> None:
        self.folder = pathlib.Path("/proc", str(pid))

    def _field(self, file: str, name: str) -> int:
        lines = (self.folder / file).read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith(name + ":"))

    def cpu_seconds(self) -> float:
        user, system = (self.folder / "stat").read_text().rpartition(")")[2].split()[11:13]
        return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")

    def percent_of_a_core(self, seconds: float) -> float:
        """Watches it for that long."""
        before, began = self.cpu_seconds(), time.monotonic()
        time.sleep(seconds)
        return 100 * (self.cpu_seconds() - before) / (time.monotonic() - began)

    def resident_mb(self) -> float:
        """Shared libraries included."""
        return self._field("status", "VmRSS") * 1024 / MB

    def peak_mb(self) -> float:
        return self._field("status", "VmHWM") * 1024 / MB

    def bytes_written(self) -> int:
        """To storage."""
        return self._field("io", "write_bytes")
