"""A site that a release made opens whole, and a program written against it reads the same answers.

tests/released/make_site.py made the files. Format 11 is from commit 837a573.
"""

import contextlib
import datetime
import gzip
import json
import sqlite3

import harness

RELEASED = harness.ROOT / "tests/released"
# What a running site finds out afresh is no part of its history. Links have a test of their own.
LIVE = {"/devices": {"link", "problem", "pending", "seconds_left", "state", "link_counts"}}


def differences(then, now, where, ignored):
    """What a release said that is no longer said. Answers may gain fields, and lists items."""
    if isinstance(then, dict) and isinstance(now, dict):
        for name in then.keys() - ignored:
            new = now.get(name, "(absent)")
            yield from differences(then[name], new, f"{where}.{name}", ignored)
    elif isinstance(then, list) and isinstance(now, list):
        for index, (old, new) in enumerate(pair_up(then, now)):
            yield from differences(old, new, f"{where}[{index}]", ignored)
    elif then != now:
        yield f"{where}: was {then!r}, is {now!r}"


def pair_up(then, now):
    if then and all(isinstance(item, dict) and "id" in item for item in then + now):
        by_id = {item["id"]: item for item in now}
        return [(item, by_id.get(item["id"])) for item in then]
    return zip(then, now + [None] * len(then))


def schema(path):
    with contextlib.closing(sqlite3.connect(path)) as db:
        return sorted(db.execute("SELECT name, sql FROM sqlite_schema WHERE sql IS NOT NULL"))


class Format11(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.made = json.loads(gzip.decompress((RELEASED / "format-11.json.gz").read_bytes()))
        cls.database = gzip.decompress((RELEASED / "format-11.db.gz").read_bytes())
        folder = harness.scratch(cls.addClassCleanup)
        (folder / "site").mkdir(mode=0o700)
        (folder / "site/gatehouse.db").write_bytes(cls.database)
        cls.server = cls.serve(folder, cls.addClassCleanup)

    @classmethod
    def serve(cls, folder, add_cleanup):
        clock = harness.Clock(folder)
        clock.set(datetime.datetime.fromisoformat(cls.made["time"]) + datetime.timedelta(seconds=5))
        server = harness.Server(folder, zone=None, env=clock.env)
        add_cleanup(server.stop)
        return server

    def test_every_answer_still_holds(self):
        for path, then in self.made["answers"].items():
            with self.subTest(path):
                is_list = then.keys() == {"items"} and "?" not in path
                now = {"items": self.server.items(path)} if is_list else self.server.get(path)
                self.assertEqual(list(differences(then, now, "", LIVE.get(path, set())))[:5], [])

    def test_every_column_of_an_export_is_where_it_was(self):
        headings = json.loads((RELEASED / "format-11.headings.json").read_text())
        for path, then in headings.items():
            with self.subTest(path):
                now = self.server.call("GET", path).decode("utf-8-sig").splitlines()[0]
                self.assertEqual((now + ",")[:len(then) + 1], then + ",", now)

    def test_it_ends_up_sound_and_with_a_new_sites_tables(self):
        upgraded = self.server.data / "gatehouse.db"
        new = harness.serve(self.addCleanup).data / "gatehouse.db"
        self.assertEqual(schema(upgraded), schema(new))
        with contextlib.closing(sqlite3.connect(upgraded)) as db:
            self.assertEqual(db.execute("PRAGMA integrity_check").fetchall(), [("ok",)])
            self.assertEqual(db.execute("PRAGMA foreign_key_check").fetchall(), [])

    def test_its_backup_restores(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "backup.db").write_bytes(self.database)
        harness.run("restore", folder / "backup.db", "--data", folder / "site")
        restored = self.serve(folder, self.addCleanup)
        for path in ("/cards", "/payments", "/wallet-ledger"):
            self.assertEqual(restored.items(path), self.server.items(path))

    def test_an_address_with_leading_zeros_is_respelled_or_reported(self):
        self.assertEqual(self.server.device("padded")["link"], "udp://127.0.0.1:9")
        self.assertIn("not an IP address", self.server.device("octal")["problem"])
