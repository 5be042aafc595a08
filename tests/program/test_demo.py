"""The demo, and the same building from end to end: roster in, doors open, events out."""

import json
import os
import pty
import signal
import subprocess

import harness
import simulator

PERMITTED, OFFICE_ONLY, EXPIRED, NOT_YET_VALID, UNKNOWN = (
    "10100004", "10100001", "10100021", "10100022", "20254321")


class Building(harness.ProgramTest):
    def build(self):
        sim = simulator.start(self.addCleanup)
        server = harness.serve(self.addCleanup)
        labs = sim.add("door", serial=21003, layout="classic", link="pty")
        boards = {
            ("Front", "Back"): sim.add("door", serial=30001, layout="v80"),
            ("Office",): sim.add("door", serial=50002, layout="classic"),
            ("Lab", "Server Room"): labs,
            ("Store",): sim.add("door", serial=11004, layout="v80", bus=labs),
        }
        for doors, board in boards.items():
            server.post("/devices", {"name": board.name, "kind": "door", "link": board.link,
                                     "serial": board.serial, "doors": doors})
        imported = server.post("/roster", (harness.ROOT / "examples/roster.csv").read_bytes())
        self.assertEqual((imported["added"], imported["warnings"]), (24, []))
        inner = f"Card,Office,Lab,Server Room,Store\n{PERMITTED},Y,Y,Y,Y\n{OFFICE_ONLY},Y,N,N,N\n"
        server.post("/roster", inner.encode())
        server.wait_in_step()
        return server, {doors[0]: board for doors, board in boards.items()}

    def test_the_roster_decides_who_gets_in_and_the_events_outlive_a_restart(self):
        server, boards = self.build()
        wanted = []
        for door, board in boards.items():
            for card in (PERMITTED, OFFICE_ONLY, EXPIRED, NOT_YET_VALID, UNKNOWN):
                opens = card == PERMITTED or (card == OFFICE_ONLY and door in ("Front", "Office"))
                self.assertEqual(board.swipe(card)["granted"], opens, (door, card))
                wanted.append((door, card, "granted" if opens else "denied"))

        def swipes():
            return [event for event in server.events() if event["kind"] in ("granted", "denied")]
        harness.wait_for(lambda: len(swipes()) >= len(wanted), "the swipes")
        before = swipes()
        self.assertCountEqual([(one["door"], one["card"], one["kind"]) for one in before], wanted)
        self.assertEqual({one["person"] for one in before if one["card"] == PERMITTED},
                         {"Sample Person 04"})

        server.stop()
        boards["Lab"].swipe(PERMITTED, reader=3)
        server.start()
        missed = server.wait_for_event(door="Server Room", kind="granted")
        server.wait_in_step()
        self.assertEqual(swipes(), [*before, missed])


class Demo(harness.ProgramTest):
    def test_people_come_and_go_and_ctrl_c_leaves_nothing(self):
        folder = harness.scratch(self.addCleanup)
        awaited = {("granted", board) for board in ("lobby", "offices", "labs", "store")}
        awaited |= {("denied", "lobby"), ("car_entered", "forecourt-in")}
        with subprocess.Popen(
                [harness.PROGRAM, "demo", "--language=en", "--json",
                 "--speed", "50", "--listen", "127.0.0.1:0"],
                stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                env={**os.environ, "TMPDIR": str(folder)}) as demo:
            def has_shown_them():
                event = json.loads(demo.stdout.readline())
                awaited.discard((event.get("kind"), event.get("device")))
                return not awaited
            try:
                harness.wait_for(lambda: any(has_shown_them() for _ in range(20)), "the events")
                self.assertNotEqual(list(folder.iterdir()), [])
            finally:
                demo.send_signal(signal.SIGINT)
                demo.communicate(timeout=harness.PATIENCE)
        self.assertEqual(demo.returncode, 0)
        self.assertEqual(list(folder.iterdir()), [])

    def test_enter_gives_another_link_and_an_option_gives_chinese_names(self):
        keyboard, terminal = pty.openpty()
        self.addCleanup(os.close, keyboard)
        self.addCleanup(os.close, terminal)
        with subprocess.Popen(["setsid", "--ctty", harness.PROGRAM, "demo", "--language=zh"],
                              stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                              encoding="utf-8") as demo:
            words = set()

            def has_given_two():
                words.update(demo.stdout.readline().split())
                return sum("#login=" in word for word in words) == 2
            try:
                os.write(keyboard, b"\n")
                harness.wait_for(has_given_two, "a second link")
                self.assertIn("前门", words)
            finally:
                demo.send_signal(signal.SIGINT)
                demo.communicate(timeout=harness.PATIENCE)

    def test_only_the_demo_has_the_routes_of_its_panel(self):
        paths = harness.serve(self.addCleanup).get("/openapi.json")["paths"]
        self.assertEqual([path for path in paths if "demo" in path], [])

    def test_a_real_site_is_never_used(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "gatehouse.db").write_text("mine")
        self.assertRefused(1, "holds a site already", "demo", "--data", folder)
