"""The server as HTTP clients meet it, and the site commands that are made from its routes."""

import concurrent.futures
import contextlib
import csv
import io
import json
import socket
import sqlite3
import stat
import urllib.parse
import zipfile

import harness
import web

THREADED = True
EVENTS = 2500


class Http(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)
        with contextlib.closing(sqlite3.connect(cls.server.data / "gatehouse.db")) as db, db:
            db.executemany("INSERT INTO events (time, kind, person) VALUES (?, 'granted', '=1+1')",
                           [(1800000000 + i,) for i in range(EVENTS)])
        cls.token = cls.server.post("/tokens", {"name": "test", "role": "admin"})["token"]

    def stream(self, **options):
        stream = web.Stream(self.server.connect(), **options)
        self.addCleanup(stream.close)
        return stream

    def dial(self, first_bytes):
        address = urllib.parse.urlsplit(self.server.url)
        connection = socket.create_connection((address.hostname, address.port), harness.PATIENCE)
        self.addCleanup(connection.close)
        connection.sendall(first_bytes)
        return connection

    def test_the_socket_is_its_owners_alone(self):
        self.assertEqual(stat.S_IMODE((self.server.data / "api.sock").stat().st_mode), 0o600)

    def test_errors_have_a_code_a_message_and_a_status(self):
        for method, path, status, code in [
                ("GET", "/nothing", 404, "not_found"), ("PUT", "/events", 405, "invalid"),
                ("GET", "/events?limit=1001", 400, "invalid"),
                ("GET", "/events?%FF=1", 400, "invalid"),
                ("GET", "/events?format=pdf", 400, "invalid"),
                ("POST", "/login?password=x", 400, "invalid")]:
            error = self.server.refusal(method, path)
            self.assertEqual((error["status"], error["code"]), (status, code), path)
            self.assertTrue(error["message"])

    def test_bodies_are_bounded(self):
        self.assertEqual(self.server.refusal("PATCH", "/settings", bytes(3 << 20))["status"], 413)
        with contextlib.closing(self.server.connect()) as connection:
            connection.request("PATCH", "/api/v1/settings", (bytes(1 << 20) for _ in range(3)))
            self.assertEqual(connection.getresponse().status, 413)
        huge = self.dial(b"POST /api/v1/login HTTP/1.1\r\nHost: x\r\n"
                         b"Content-Length: 9000000000\r\n\r\n")
        self.assertIn(b" 413 ", huge.recv(100))

    def test_a_file_wrapped_in_a_form_is_explained(self):
        status, answer = self.server.request("POST", "/roster", b"--x\r\n\r\nCard\r\n--x--",
                                             {"Content-Type": "multipart/form-data; boundary=x"})
        self.assertEqual(status, 400)
        self.assertIn("--data-binary", answer["error"]["message"])

    def test_dawdlers_past_the_limit_lock_nobody_out(self):
        stream = self.stream(query=f"?after={EVENTS - 1}")
        dawdlers = [self.dial(b"GET /api/v1/status HTTP/1.1\r\nHo") for _ in range(300)]
        self.assertEqual(web.Client(self.server, self.token).status("GET", "/status"), 200)
        self.assertIn("version", self.server.get("/status"))
        with contextlib.suppress(ConnectionResetError):
            self.assertEqual(dawdlers[0].recv(1), b"")
        self.assertEqual(stream.next()[0], EVENTS)

    def test_many_clients_at_once(self):
        def rename(number):
            return web.Client(self.server, self.token).request(
                "PATCH", "/settings", {"name": f"Site {number}"})[1]["name"]
        with concurrent.futures.ThreadPoolExecutor(16) as pool:
            self.assertEqual(list(pool.map(rename, range(48))), [f"Site {n}" for n in range(48)])

    def test_a_stream_resumes_and_goes_on_live(self):
        resumed = self.stream(headers={"Last-Event-ID": "100"}, query="?after=5")
        self.assertEqual(resumed.reply.getheader("Content-Type"), "text/event-stream")
        stored = self.server.events(after=100)
        self.assertEqual([resumed.next() for _ in stored], [(each["id"], each) for each in stored])

        live = [resumed, self.stream(), self.stream(headers={"Last-Event-ID": "999999"})]
        silent = socket.socket(type=socket.SOCK_DGRAM)
        self.addCleanup(silent.close)
        silent.bind(("127.0.0.1", 0))
        self.server.post("/devices", {"name": "silent", "kind": "tcc202", "address": 1,
                                      "link": f"udp://127.0.0.1:{silent.getsockname()[1]}"})
        self.addCleanup(self.server.delete, "/devices/silent")
        event = self.server.wait_for_event(after=stored[-1]["id"])
        self.assertEqual([stream.next()[1] for stream in live], [event] * 3)

    def test_an_export_has_every_page_and_no_formula(self):
        text = self.server.get("/events", kind="granted", format="csv").decode("utf-8-sig")
        rows = list(csv.DictReader(io.StringIO(text)))
        self.assertEqual([int(row["id"]) for row in rows], list(range(1, EVENTS + 1)))
        self.assertFalse(rows[0]["person"].startswith("="))

        path = harness.scratch(self.addCleanup) / "events.xlsx"
        self.server.cli("events", "list", "--kind", "granted", "--output", path)
        with zipfile.ZipFile(path) as workbook:
            sheet = workbook.read("xl/worksheets/sheet1.xml")
        self.assertEqual((sheet.count(b"<row "), sheet.count(b"<f>")), (EVENTS + 1, 0))

    def test_a_list_command_pages(self):
        command = ["events", "list", "--kind", "granted", "--data", self.server.data]
        first = harness.run(*command)
        self.assertEqual(len(first.stdout.splitlines()), 101)
        self.assertIn("--all", first.stderr)
        self.assertEqual(harness.run_json(*command, "--all"), self.server.events(kind="granted"))

    def test_watch_prints_events(self):
        seen = harness.run_json("events", "watch", "--after", 7, "--count", 2,
                                env={"GATEHOUSE_DATA": str(self.server.data)})
        self.assertEqual([event["id"] for event in seen], [8, 9])

    def test_commands_carry_names_flags_and_refusals(self):
        name, data = "门卫 1/2?", ["--data", self.server.data]
        self.server.cli("operators", "add", "--name", name, "--role", "guard", "--password", "")
        for flag, disabled in (("--disabled", True), ("--no-disabled", False)):
            changed, = harness.run_json("operators", "change", name, flag, *data)
            self.assertEqual((changed["name"], changed["disabled"]), (name, disabled))
        self.assertRefused(2, "standard input", "operators", "password", name, *data)
        self.assertRefused(2, "at least 8", "operators", "password", name, *data, stdin="short\n")
        self.assertRefused(1, "--yes", "operators", "remove", name, *data)
        self.server.cli("operators", "remove", name, "--yes")
        self.assertRefused(1, "no operator named", "operators", "show", name, *data)
        self.assertRefused(3, "no server", "status", "--data", self.server.data / "elsewhere")
        raw = self.server.cli("api", "PATCH", "/settings", "@-", stdin='{"name": "Raw"}')
        self.assertEqual(json.loads(raw.stdout)["name"], "Raw")

    def test_a_failed_download_leaves_the_old_file(self):
        folder = harness.scratch(self.addCleanup)
        (folder / "a.csv").write_text("old")
        self.server.cli("events", "list", "--door", "none", "--output", folder / "a.csv", status=1)
        self.assertEqual([path.read_text() for path in folder.iterdir()], ["old"])

    def test_a_second_server_is_refused_and_the_first_goes_on(self):
        self.assertRefused(1, "already running", "serve", "--data", self.server.data)
        self.assertRefused(1, "in use", "serve", "--data", harness.scratch(self.addCleanup),
                           "--listen", urllib.parse.urlsplit(self.server.url).netloc)
        self.assertIn("version", self.server.get("/status"))


class Lifetime(harness.ProgramTest):
    def test_a_long_path_and_a_dead_servers_socket(self):
        folder = harness.scratch(self.addCleanup) / ("long" * 40)
        folder.mkdir()
        server = harness.Server(folder)
        self.addCleanup(server.stop)
        server.kill()
        server.start()
        self.assertIn("version", server.cli("status").stdout)

    def test_stopping_ends_streams_and_removes_the_socket(self):
        server = harness.serve(self.addCleanup)
        with contextlib.closing(web.Stream(server.connect())) as stream:
            server.stop()
            self.assertIsNone(stream.next())
        self.assertFalse((server.data / "api.sock").exists())
