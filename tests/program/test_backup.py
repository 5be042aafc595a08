"""gatehouse backup and restore."""

import concurrent.futures
import contextlib
import pathlib
import sqlite3
import stat

import door_site
import harness
import web


def alter(path, sql):
    with contextlib.closing(sqlite3.connect(path)) as db:
        db.executescript(sql)


class Backup(harness.ProgramTest):
    def setUp(self):
        self.server = harness.serve(self.addCleanup)
        self.folder = harness.scratch(self.addCleanup)
        self.file = self.folder / "site.db"
        self.data = ["--data", self.server.data]
        self.rename("Before")

    def rename(self, name):
        self.server.patch("/settings", {"name": name})

    def test_restoring_takes_the_site_back_and_keeps_what_it_replaced(self):
        self.server.post("/operators", {"name": "a", "role": "admin", "password": None})
        client = web.Client(self.server)
        client.log_in(link=self.server.post("/operators/a/link")["link"])
        self.server.cli("backup", self.file)
        self.assertEqual(stat.S_IMODE(self.file.stat().st_mode), 0o600)
        self.rename("After")
        self.assertRefused(1, "running", "restore", self.file, "--yes", *self.data)

        self.server.kill()  # "After" is then only in the log.
        self.assertRefused(1, "--yes", "restore", self.file, *self.data)
        result, = harness.run_json("restore", self.file, "--yes", *self.data)
        self.server.start()
        self.assertEqual(self.server.get("/settings")["name"], "Before")
        self.assertEqual(self.server.get("/audit")["items"][0]["action"], "restore")
        self.assertEqual(client.status("GET", "/status"), 401)
        self.assertEqual(list(self.folder.iterdir()), [self.file])

        self.server.stop()
        self.server.cli("restore", result["previous"], "--yes")
        self.server.start()
        self.assertEqual(self.server.get("/settings")["name"], "After")

    def test_a_download_amid_changes_is_one_moment_and_restores_elsewhere(self):
        with concurrent.futures.ThreadPoolExecutor() as pool:
            renaming = pool.map(self.rename, map(str, range(40)))
            self.file.write_bytes(self.server.get("/backup"))
            list(renaming)
        harness.run("restore", self.file, "--data", self.folder / "new/site")
        copy = harness.Server(self.folder / "new")
        self.addCleanup(copy.stop)
        last_change = copy.get("/audit")["items"][1]
        self.assertEqual(copy.get("/settings")["name"], last_change["after"]["name"])

    def test_faulty_backups_change_nothing(self):
        self.server.stop()
        good = pathlib.Path(harness.run_json("backup", self.folder, *self.data)[0]["file"])
        whole, database = good.read_bytes(), self.server.data / "gatehouse.db"
        before = database.read_bytes()
        alter(good, "PRAGMA user_version = 9999")
        for cause, content in [("not a Gatehouse", b""), ("not a Gatehouse", b"text" * 100),
                               ("damaged", whole[:-4096] + b"\xFF" * 4096),
                               ("damaged", whole[:len(whole) // 2]), ("newer", good.read_bytes())]:
            self.file.write_bytes(content)
            self.assertRefused(1, cause, "restore", self.file, "--yes", *self.data)
        self.assertRefused(2, "own database", "backup", database, "--yes", *self.data)
        self.assertRefused(1, "--yes", "backup", self.file, *self.data)
        self.assertEqual(database.read_bytes(), before)

    def test_a_newer_database_is_refused_untouched(self):
        self.server.stop()
        database = self.server.data / "gatehouse.db"
        alter(database, "PRAGMA user_version = 9999")
        before = database.read_bytes()
        self.assertRefused(1, "newer", "serve", "--listen", "127.0.0.1:0", *self.data)
        self.assertEqual(database.read_bytes(), before)


class RestoreWithBoards(door_site.DoorSiteTest):
    def test_boards_follow_even_where_their_counts_have_not_changed(self):
        board, cards = self.board("v80"), self.cards(151)
        file = harness.scratch(self.addCleanup) / "site.db"
        self.enrol(cards[:-1], board.doors[:1])
        self.server.post("/schedules", {"name": "Day", "periods": [
            {"days": ["sun"], "start": "08:00", "end": "18:00"}]})
        self.server.patch(f"/doors/{board.doors[0]}/options", {"unlock_schedule": "Day"})
        self.server.wait_in_step()
        board.swipe(cards[0])
        self.server.wait_for_event(card=cards[0])
        tasks = board.show()["tasks"]
        self.server.cli("backup", file)

        self.server.patch("/schedules/Day", {"periods": [
            {"days": ["sun"], "start": f"1{hour}:00", "end": f"1{hour}:30"} for hour in range(4)]})
        board.swipe(cards[1])
        self.server.wait_for_event(card=cards[1])
        self.server.post(f"/cards/{cards[-2]}/replace", {"with": cards[-1]})
        self.server.wait_in_step()
        self.server.stop()
        self.server.cli("restore", file, "--yes")
        self.server.start()
        self.server.wait_in_step()
        self.assertEqual(door_site.held(board), {(card, 1) for card in cards[:-1]})
        self.assertEqual(board.show()["tasks"], tasks)
        self.server.wait_for_event(card=cards[1])
        self.assertEqual([event["card"] for event in self.server.events(kind="granted")], cards[:2])
