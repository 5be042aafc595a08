"""The backups that a server makes by itself, and the pictures in any backup."""

import contextlib
import datetime
import os
import pathlib
import shutil
import sqlite3
import tempfile
import unittest

import harness
from sample_pictures import jpeg, photos_in, put_car

HOUR, DAY = 3600, 86400
DAILY = "/backups/daily"
UTC = datetime.timezone.utc


def tables_of(file):
    with contextlib.closing(sqlite3.connect(file)) as db:
        return {name for name, in db.execute("SELECT name FROM sqlite_schema")}


class Daily(harness.ProgramTest):
    """It begins at a noon in Shanghai."""

    def setUp(self):
        self.folder = harness.scratch(self.addCleanup)
        self.clock = harness.Clock(harness.scratch(self.addCleanup))
        self.clock.set(datetime.datetime(2040, 1, 10, 4, tzinfo=UTC))
        self.server = harness.serve(self.addCleanup, zone="Asia/Shanghai", env=self.clock.env)
        self.server.patch(DAILY, {"folder": str(self.folder), "keep": 2})
        with contextlib.closing(sqlite3.connect(self.server.data / "gatehouse.db")) as db:
            harness.wait_for(
                lambda: db.execute("SELECT covered_at FROM backup_schedule").fetchall()[0][0])

    def let_pass(self, seconds):
        """A change of settings makes the server look at once, and not within the minute."""
        self.clock.advance(seconds)
        self.server.patch(DAILY, {})

    def wait_for_backup(self, time):
        harness.wait_for(lambda: (self.server.get(DAILY)["last"] or {}).get("time", "")
                         .startswith(time), f"a backup at {time}")

    def numbers(self):
        return sorted(int(file.name.split("-")[2]) for file in self.folder.glob("*Z.db")
                      if file.name.count("-") == 3 and "0other00" not in file.name)

    def test_one_is_made_at_its_hour_or_as_soon_as_the_machine_is_on_and_they_rotate(self):
        foreign = [self.folder / name for name in (
            "gatehouse-20200101T000000Z.db", "gatehouse-0other00-000001-20200101T000000Z.db")]
        for file in foreign:
            file.write_text("Sample")
        self.let_pass(14 * HOUR)
        self.let_pass(1 * HOUR)
        self.wait_for_backup("2040-01-11T03:0")
        first = pathlib.Path(self.server.get(DAILY)["last"]["file"])
        half_made = first.with_name(first.name + ".partial-sample")
        half_made.write_text("Sample")
        foreign += [first.with_stem(first.stem + "-2"), first.with_stem(first.stem + "-20400111"),
                    first.with_stem(first.stem.rsplit("-", 2)[0] + "-2039")]
        for file in foreign:
            file.write_text("Sample")

        self.server.stop()
        self.clock.advance(3 * DAY + 5 * HOUR)
        self.server.start()
        self.wait_for_backup("2040-01-14T08:0")
        self.assertEqual((self.numbers(), half_made.exists()), ([1, 2], False))
        self.let_pass(HOUR)
        self.let_pass(18 * HOUR)
        self.wait_for_backup("2040-01-15T03:0")
        self.assertEqual(self.numbers(), [2, 3])

        self.clock.advance(-3000 * DAY)
        harness.wait_for(lambda: self.server.get("/clock")["in_doubt"])
        self.server.post("/clock/confirm")
        self.let_pass(0)
        self.wait_for_backup("2031-")
        self.assertEqual(self.numbers(), [3, 4])
        self.assertTrue(all(file.exists() for file in foreign))
        last = self.server.get(DAILY)["last"]["file"]
        harness.run("restore", last, "--data", self.folder / "new")

    def test_a_missing_folder_raises_one_alarm_which_closes_when_it_is_back(self):
        self.assertIn("plugged in", self.server.refusal(
            "PATCH", DAILY, {"folder": str(self.folder / "none")})["message"])
        self.assertEqual(self.server.refusal("PATCH", DAILY, {"folder": "usb"})["field"], "folder")
        self.folder.rmdir()
        self.let_pass(DAY)
        alarm, = harness.wait_for(lambda: self.server.items("/alarms"))
        self.assertEqual(alarm["kind"], "backup_failed")
        self.assertIn("plugged in", alarm["detail"]["why"])
        self.assertEqual(self.server.get(DAILY)["problem"], alarm["detail"]["why"])
        self.assertRefused(1, "plugged in", "backups", "run", "--data", self.server.data)
        self.assertFalse(self.folder.exists())

        self.folder.mkdir()
        self.let_pass(HOUR + 60)
        self.server.wait_for_event(kind="backup_recovered")
        self.assertEqual((self.server.items("/alarms"), self.server.get(DAILY)["problem"],
                          len(self.server.events(kind="backup_failed")), self.numbers()),
                         ([], None, 1, [1]))

    def test_a_full_disk_or_a_damaged_copy_costs_no_good_backup(self):
        self.server.patch(DAILY, {"keep": 1})
        self.server.post(DAILY + "/run")
        self.server.patch("/picture-limits", {"keep_free_mb": 100_000_000})
        self.assertIn("MB free", self.server.refusal("POST", DAILY + "/run")["message"])
        self.server.patch("/picture-limits", {"keep_free_mb": 100})

        self.server.stop()
        database = self.server.data / "gatehouse.db"
        with contextlib.closing(sqlite3.connect(database)) as db:
            (page,), = db.execute("SELECT rootpage FROM sqlite_schema WHERE name = 'holidays'")
        with database.open("r+b") as file:
            file.seek((page - 1) * 4096)
            file.write(b"\xFF" * 100)
        self.server.start()
        self.assertIn("damaged", self.server.refusal("POST", DAILY + "/run")["message"])
        self.assertEqual((self.numbers(), len(list(self.folder.iterdir()))), ([1], 1))
        self.server.patch(DAILY, {"enabled": False})
        self.assertEqual(self.server.items("/alarms"), [])

    def test_an_empty_mount_point_is_not_taken_for_its_drive(self):
        drive = tempfile.mkdtemp(dir="/dev/shm")
        self.addCleanup(shutil.rmtree, drive)
        if os.stat(drive).st_dev == self.folder.stat().st_dev:
            raise unittest.SkipTest("this needs two file systems")
        mount = self.folder / "usb"
        mount.symlink_to(drive)
        self.assertFalse(self.server.patch(DAILY, {"folder": str(mount)})["same_disk"])
        self.server.post(DAILY + "/run")
        mount.unlink()
        mount.mkdir()
        self.server.patch(DAILY, {"folder": str(mount), "hour": 4})
        self.assertIn("no drive is mounted", self.server.refusal("POST", DAILY + "/run")["message"])
        self.assertEqual(list(mount.iterdir()), [])


class PicturesInBackups(harness.ProgramTest):
    def test_they_come_back_here_and_elsewhere_and_a_replaced_database_keeps_its_own(self):
        server, folder = harness.serve(self.addCleanup), harness.scratch(self.addCleanup)
        route = f"/people/{server.post('/people', {'name': 'Sample Person'})['id']}/photo"
        first = server.post(route, jpeg(b"first"))["photo"]
        car = put_car(server.data, datetime.datetime.now(UTC))
        server.cli("backup", folder / "all.db", "--car-pictures")
        (folder / "usual.db").write_bytes(server.get("/backup"))
        self.assertIn("people", tables_of(folder / "usual.db"))
        second = server.post(route, jpeg(b"second"))["photo"]
        harness.wait_for(lambda: photos_in(server.data) == [second])

        for name, has_car in (("all", True), ("usual", False)):
            data = folder / name
            data.mkdir()
            if os.geteuid() == 0:
                folder.chmod(0o755)
                os.chown(data, 1, 1)
            harness.run("restore", folder / f"{name}.db", "--data", data)
            self.assertEqual((photos_in(data), (data / car.relative_to(server.data)).exists()),
                             ([first], has_car))
            self.assertNotIn("backup_pictures", tables_of(data / "gatehouse.db"))
            self.assertEqual({file.stat().st_uid for file in data.rglob("*")}, {data.stat().st_uid})

        file = folder / "usual.db"
        for photo, content in ((first, b"first"), (second, b"second")):
            server.stop()
            file = harness.run_json("restore", file, "--yes", "--data", server.data)[0]["previous"]
            server.start()
            self.assertEqual(server.get(f"/pictures/{photo}"), jpeg(content))
            harness.wait_for(lambda: photos_in(server.data) == [photo])
            self.assertTrue(car.exists())
