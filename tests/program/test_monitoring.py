"""/metrics, /healthz and the log."""

import contextlib
import os
import subprocess

import brokers
import door_site
import harness
import web


class Monitoring(door_site.DoorSiteTest):
    def fetch(self, path, token=None):
        client = web.Client(self.server, token)
        with contextlib.closing(client.connect()) as connection:
            connection.request("GET", path, headers=client.headers)
            reply = connection.getresponse()
            return reply.status, reply.read().decode()

    def test_health_needs_no_login_and_tells_nothing(self):
        self.assertEqual(self.fetch("/healthz"), (200, '{"status":"ok"}\n'))

    def test_metrics_need_a_token_and_satisfy_promtool(self):
        board = self.board("v80")
        self.server.patch("/doors/" + board.doors[0], {"new_name": '大门 "A" \\'})
        self.server.post("/lots", {"name": "Yard", "capacity": 9, "tariff": "beijing-2"})
        self.server.post("/webhooks", {"name": "away", "kinds": ["fire"],
                                       "url": f"http://127.0.0.1:{brokers.free_port()}/"})
        board.swipe(self.cards(1)[0])
        self.server.wait_for_event(kind="denied")
        self.assertEqual(self.fetch("/metrics")[0], 401)
        token = self.server.post("/tokens", {"name": "prometheus", "role": "viewer"})["token"]
        status, page = self.fetch("/metrics", token)
        self.assertEqual(status, 200)
        checked = subprocess.run(["promtool", "check", "metrics"], input=page, encoding="utf-8",
                                 capture_output=True)
        self.assertEqual((checked.returncode, checked.stderr), (0, ""))
        for line in (f'gatehouse_device_online{{device="b{board.serial}"}} 1',
                     'gatehouse_door_unlocked{door="大门 \\"A\\" \\\\"} 0',
                     'gatehouse_lot_spaces{lot="Yard"} 9', "gatehouse_recent_swipes_denied 1",
                     'gatehouse_feed_failing{feed="webhook:away"} 0'):
            self.assertIn(line, page.splitlines())
        self.assertIn("gatehouse_link_sent_frames_total{", self.server.cli("metrics").stdout)


class Log(harness.ProgramTest):
    def test_lines_carry_journalds_levels_and_lesser_ones_are_dropped(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "server.log").touch()
        stream = os.stat(folder / "server.log")
        server = harness.Server(folder, "--log-level", "warning",
                                env={"JOURNAL_STREAM": f"{stream.st_dev}:{stream.st_ino}"})
        self.addCleanup(server.stop)
        broker = brokers.Broker(self.addCleanup)
        server.patch("/mqtt", {"enabled": True, "host": "127.0.0.1", "port": broker.port})
        harness.wait_for(lambda: server.get("/mqtt")["state"] == "working")
        broker.stop()
        harness.wait_for(lambda: "\n<4>MQTT: no connection" in server.log())
        self.assertNotIn("<6>", server.log())
