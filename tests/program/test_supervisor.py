"""`gatehouse serve` as a service manager sees it: the test holds the socket of sd_notify(3)."""

import os
import socket

import harness
import simulator


class Supervised(harness.ProgramTest):
    def serve(self, abstract=False, **env):
        path = str(harness.scratch(self.addCleanup) / "notify")
        self.socket = self.enterContext(socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM))
        self.socket.bind("\0" + path if abstract else path)
        self.socket.settimeout(harness.PATIENCE)
        name = "@" + path if abstract else path
        return harness.serve(self.addCleanup, env={"NOTIFY_SOCKET": name, **env})

    def hear(self):
        return dict(line.split("=", 1) for line in self.socket.recv(4096).decode().splitlines())

    def hear_until(self, wanted):
        return harness.wait_for(lambda: wanted(message := self.hear()) and message)

    def test_ready_and_stopping(self):
        for abstract in (False, True):
            with self.subTest(abstract=abstract):
                server = self.serve(abstract, WATCHDOG_USEC="4000", WATCHDOG_PID=str(os.getpid()))
                self.assertEqual(
                    self.hear(), {"READY": "1", "STATUS": f"listening on {server.url}"})
                server.get("/status")
                server.stop()
                self.assertIn("STOPPING", self.hear(), "that watchdog is another process's")

    def test_feeding_the_watchdog_writes_nothing(self):
        server = self.serve(WATCHDOG_USEC="40000")
        self.assertIn("READY", self.hear())
        log = server.data / "gatehouse.db-wal"
        before = log.read_bytes()
        self.assertEqual([self.hear().get("WATCHDOG") for _ in range(5)], ["1"] * 5)
        self.assertEqual(log.read_bytes(), before)

    def test_a_worker_that_does_not_move_on_starves_the_watchdog(self):
        # With a period this short, the wait for a dead board's answer stands in for a hang.
        board = simulator.start(self.addCleanup).add("door", serial=60001)
        board.power(False)
        server = self.serve(WATCHDOG_USEC="100000")
        server.post("/devices", {"name": "lobby", "kind": "door", "link": board.link,
                                 "serial": 60001, "doors": ["Front"]})
        starved = self.hear_until(lambda message: "stuck" in message["STATUS"])
        self.assertEqual(starved, {"STATUS": f"the work on {board.link} is stuck"})
        board.power(True)
        self.hear_until(lambda message: "WATCHDOG" in message)
