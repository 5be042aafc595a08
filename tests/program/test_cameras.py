"""Plate cameras in a site: their listener, their replies, and orders to open."""

import http.client
import json
import os
import socket
import subprocess
import sys
import time
import urllib.parse

import brokers
import camera_pushes as pushes
import harness
import simulator
from camera_pushes import opens, send
from car_park import HOURLY

THREADED = True
REPLYING = ("vzenith", "qianyi", "huaxia")
HOURS_AGO = 3 * 3600


class CameraSite(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup, "--cameras", "127.0.0.1:0",
                                   "--log-level", "debug")
        cls.server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        cls.server.post("/lots", {"name": "Yard", "capacity": 1000, "tariff": "Hourly"})

    def add(self, model="vzenith", direction="entry", **settings):
        """A camera and its lane, which share a name. Returns that, and the camera's URL."""
        name = f"{model}-{next(pushes.NUMBERS)}"
        added = self.server.post("/devices", {"name": name, "kind": "camera", "model": model,
                                              **settings})
        if direction:
            self.server.post("/lanes", {"name": name, "lot": "Yard", "direction": direction,
                                        "device": name})
        return name, added["push_url"]

    def new_plate(self):
        return f"京T{next(pushes.NUMBERS) * 1013 % 100000:05}"

    def stays_of(self, plate):
        return [stay for stay in self.server.items("/stays", plate=plate) if stay["plate"] == plate]

    def open_by_hand(self, lane):
        self.server.post(f"/lanes/{lane}/open", {"reason": "Test"})

    def as_role(self, role, path):
        connection = http.client.HTTPConnection(urllib.parse.urlsplit(self.server.url).netloc)
        connection.request("GET", "/api/v1" + path,
                           headers={"Authorization": f"Bearer {self.with_token(role)}"})
        status, body = pushes.finish(connection)
        self.assertEqual(status, 200)
        return json.loads(body)

    def with_token(self, role):
        name = f"{role}-{next(pushes.NUMBERS)}"
        return self.server.post("/tokens", {"name": name, "role": role})["token"]


class Listener(CameraSite):
    def test_it_serves_only_a_post_to_a_cameras_own_secret(self):
        name, url = self.add(comet=False)
        base, beat = url.rpartition("/")[0], pushes.heartbeat("vzenith")
        for path in ("/", "/api/v1/status", "/console.js", "/" + "0" * 32, url[len(base):-1]):
            for method in ("GET", "POST"):
                self.assertEqual(send(base + path, beat, method=method), (404, b""), path)
        self.assertEqual(send(url, beat, method="GET")[0], 405)
        self.assertNotEqual(send(self.server.url + url[len(base):], beat)[0], 200)
        self.assertFalse(self.server.device(name)["online"])
        self.assertFalse(opens(send(url + "/the/cameras/own.php", beat)))
        harness.wait_for(lambda: self.server.device(name)["online"])

    def test_a_new_secret_ends_the_old_and_so_does_removal(self):
        name, old = self.add(direction=None, comet=False)
        beat = pushes.heartbeat("vzenith")
        self.assertEqual(self.server.patch(f"/devices/{name}", {"hold_ms": 100})["push_url"], old)
        new = self.server.patch(f"/devices/{name}", {"new_secret": True})["push_url"]
        self.assertEqual([send(url, beat)[0] for url in (old, new)], [404, 200])
        self.server.delete(f"/devices/{name}")
        self.assertEqual(send(new, beat)[0], 404)

    def test_only_its_source_is_heard_and_the_device_says_who_else_called(self):
        name, url = self.add("huaxia", source="127.0.0.2", offline_after=1)
        plate = self.new_plate()
        self.assertEqual(send(url, pushes.read("huaxia", plate)), (403, b""))
        self.assertEqual(self.stays_of(plate), [])
        problem = harness.wait_for(lambda: self.server.device(name)["problem"])
        self.assertIn("came from 127.0.0.1", problem)
        self.assertFalse(opens(send(url, pushes.heartbeat("huaxia"), source="127.0.0.2")))
        self.server.wait_for_event(kind="online", device=name)
        heard = self.server.device(name)["last_seen"]
        harness.wait_for(lambda: len(self.server.events(kind="offline", device=name)) == 2)
        self.assertEqual(self.server.device(name)["last_seen"] or "never", heard)

    def test_a_body_that_is_too_large_or_of_another_make_is_refused(self):
        name, url = self.add()
        parts = urllib.parse.urlsplit(url)
        with socket.create_connection((parts.hostname, parts.port)) as connection:
            connection.sendall(f"POST {parts.path} HTTP/1.1\r\nHost: x\r\n"
                               f"Content-Length: {9 << 20}\r\n\r\n".encode())
            self.assertIn(b" 413 ", connection.recv(100))
        in_chunks = ("application/json", iter([b" " * (1 << 20)] * 9))
        self.assertEqual(send(url, in_chunks), (413, b""))
        self.assertEqual(send(url, pushes.read("huaxia", self.new_plate())), (400, b""))
        self.assertIn(f"{name}: a request was larger than 8 MB", self.server.log())

    def test_slow_clients_keep_no_car_waiting(self):
        _, url = self.add()
        parts = urllib.parse.urlsplit(url)
        half = f"POST {parts.path} HTTP/1.1\r\nHost: x\r\nContent-Length: 8000000\r\n\r\n{{"
        for number in range(300):
            connection = socket.create_connection((parts.hostname, parts.port))
            self.addCleanup(connection.close)
            connection.sendall(half[:len(half) if number % 2 else 9].encode())
        self.assertTrue(opens(send(url, pushes.read("vzenith", self.new_plate()))))

    def test_secrets_reach_only_those_who_need_them(self):
        login = {"control_url": f"http://127.0.0.1:{brokers.free_port()}",
                 "password": "sample-camera-password"}
        name, url = self.add("hikvision", **login)
        secret = url.rpartition("/")[2]
        send(url, pushes.read("hikvision", self.new_plate()))
        for model in ("vzenith", "huaxia"):
            kind, body = pushes.heartbeat(model)
            _, other = self.add(model, comet=False)
            self.assertEqual([send(to, (kind, body))[0] for to in (other, url)], [200, 400])
        self.server.patch(f"/devices/{name}", {"username": "gate", **login})

        self.assertEqual(self.as_role("manager", f"/devices/{name}")["push_url"], url)
        shown = [self.as_role(role, "/devices") for role in ("guard", "cashier", "viewer")]
        shown += [self.server.items("/audit"), self.server.events(), self.server.log(),
                  self.server.items(f"/devices/{name}/trace")]
        for text in (secret, login["password"], pushes.PASSWORD):
            self.assertNotIn(text, json.dumps(shown))
        self.assertNotIn(login["password"], json.dumps(self.server.items("/devices")))
        for file in filter(os.path.isfile, self.server.data.rglob("*")):
            self.assertNotIn(pushes.PASSWORD.encode(), file.read_bytes(), file)

    def test_bad_settings_name_their_field(self):
        here = f"http://127.0.0.1:{brokers.free_port()}"
        name, _ = self.add("hikvision", None, control_url=here, password="sample")
        for field, changes in (
                ("model", {"model": None}), ("link", {"link": "/nonexistent/port"}),
                ("source", {"source": "127.0.0.1:80"}), ("password", {"password": "sample"}),
                ("password", {"model": "hikvision", "control_url": here}),
                ("control_url", {"model": "hikvision", "password": "sample"}),
                ("control_url", {"model": "hikvision", "password": "sample",
                                 "control_url": here.replace("//", "//admin:sample@")})):
            body = {"name": "bad", "kind": "camera", "model": "vzenith", **changes}
            self.assertEqual(self.server.refusal("POST", "/devices", body)["field"], field, changes)
        moved = self.server.refusal("PATCH", f"/devices/{name}", {"control_url": here + "/"})
        self.assertEqual(moved["field"], "password")
        unlinked = self.server.refusal("POST", "/devices", {"name": "bad", "kind": "lanehub"})
        self.assertEqual(unlinked["message"], "link is required")


class Replies(CameraSite):
    def test_a_live_read_opens_and_its_picture_is_kept(self):
        for model in pushes.MODELS:
            with self.subTest(model):
                _, url = self.add(model)
                plate, picture = self.new_plate(), pushes.jpeg(os.urandom(1 << 20))
                reply = send(url, pushes.read(model, plate, picture=picture))
                self.assertEqual(opens(reply), model in REPLYING)
                [stay] = self.stays_of(plate)
                self.assertEqual(self.server.get(f"/pictures/{stay['entry_picture']}"), picture)

    def test_what_is_no_live_arrival_opens_nothing_and_makes_no_stay(self):
        for model, fields in (("vzenith", {"is_fake_plate": 1}), ("vzenith", {"triggerType": 64}),
                              ("vzenith", {"triggerType": 66}), ("qianyi", {"realplate": False}),
                              ("vzenith", {"triggerType": 66, "isoffline": 1}),
                              ("huaxia", {"plate_val": "false"}),
                              ("hikvision", {"direction": "reverse"})):
            with self.subTest(model, **fields):
                (_, url), plate = self.add(model), self.new_plate()
                self.assertFalse(opens(send(url, pushes.read(model, plate, **fields))))
                self.assertEqual(self.stays_of(plate), [])

    def test_a_stored_or_resent_read_opens_nothing_and_is_one_stay(self):
        for model, fields in (*((model, {"stored": True}) for model in pushes.MODELS),
                              ("qianyi", {"retryflag": 1})):
            with self.subTest(model, **fields):
                (_, url), plate = self.add(model), self.new_plate()
                push = pushes.read(model, plate, at=time.time() - 600, **fields)
                replies = [send(url, push) for _ in range(2)]
                self.assertEqual([opens(reply) for reply in replies], [False, False])
                self.assertEqual(len(self.stays_of(plate)), 1)
                if model == "vzenith":
                    self.assertIn(b'"continue":1', replies[1][1])

    def test_a_stored_read_is_acknowledged_only_once_it_is_committed(self):
        (_, url), plate = self.add(), self.new_plate()
        push = pushes.read("vzenith", plate, stored=True)

        def sql(text):
            subprocess.run(["sqlite3", "-cmd", ".timeout 20000", self.server.data / "gatehouse.db",
                            text], check=True)
        sql("CREATE TRIGGER refuse BEFORE INSERT ON stays BEGIN SELECT RAISE(ABORT, 'no'); END")
        refused = send(url, push)
        sql("DROP TRIGGER refuse")
        self.assertEqual(refused, (503, b""))
        self.assertIn(b'"continue":1', send(url, push)[1])
        self.server.kill()
        self.server.start()
        self.assertEqual(len(self.stays_of(plate)), 1)

    def test_an_input_shows_in_the_devices_state(self):
        name, url = self.add()
        change = {"AlarmGioIn": {"result": {"TriggerResult": {"source": 1, "value": 1}}}}
        self.assertFalse(opens(send(url, pushes.as_json(change))))
        self.assertIs(self.server.device(name)["state"]["input_2"], True)


class Orders(CameraSite):
    def waiting_car(self, model="vzenith", **settings):
        """A car that owes, at a new exit. Returns the exit's name and URL, and the stay's id."""
        plate = self.new_plate()
        send(self.add()[1], pushes.read("vzenith", plate, True, time.time() - HOURS_AGO))
        name, url = self.add(model, "exit", **settings)
        self.assertFalse(opens(send(url, pushes.read(model, plate))))
        return name, url, self.stays_of(plate)[0]["id"]

    def hold(self, name, url):
        """A new camera's first heartbeat, once the server has it."""
        held = pushes.begin(url, pushes.heartbeat("vzenith"))
        self.addCleanup(held.close)
        harness.wait_for(lambda: self.server.device(name)["online"])
        return held

    def test_a_payment_opens_by_the_next_heartbeat_and_only_once(self):
        for model in REPLYING:
            with self.subTest(model):
                _, url, stay = self.waiting_car(model, hold_ms=50)
                beat = pushes.heartbeat(model)
                self.assertFalse(opens(send(url, beat)))
                self.assertTrue(self.server.post(f"/stays/{stay}/pay", {})["opened"])
                self.assertEqual([opens(send(url, beat)) for _ in range(2)], [True, False])
                harness.wait_for(lambda: self.server.get(f"/stays/{stay}")["state"] == "ended")

    def test_a_held_heartbeat_takes_the_order_at_once(self):
        name, url = self.add(hold_ms=25000)
        held = self.hold(name, url)
        self.open_by_hand(name)
        self.assertTrue(opens(pushes.finish(held)))

    def test_a_connection_that_has_closed_is_not_given_the_order(self):
        name, url = self.add(hold_ms=25000)
        self.hold(name, url).close()
        self.open_by_hand(name)
        self.assertTrue(opens(send(url, pushes.heartbeat("vzenith"))))

    def test_an_order_that_no_heartbeat_takes_in_time_opens_nothing(self):
        name, url, stay = self.waiting_car(hold_ms=50)
        self.assertTrue(self.server.post(f"/stays/{stay}/pay", {})["opened"])
        harness.wait_for(lambda: self.server.get(f"/lanes/{name}")["phase"] != "admitted")
        self.assertFalse(opens(send(url, pushes.heartbeat("vzenith"))))
        self.assertNotEqual(self.server.get(f"/stays/{stay}")["state"], "ended")

    def test_an_order_does_not_go_to_the_next_car(self):
        _, url, stay = self.waiting_car(hold_ms=50)
        self.server.post(f"/stays/{stay}/pay", {})
        self.assertFalse(opens(send(url, pushes.read("vzenith", "沪Z99999"))))
        self.assertFalse(opens(send(url, pushes.heartbeat("vzenith"))))

    def test_a_camera_that_cannot_take_an_order_says_so(self):
        for model, settings, cause in (("vzenith", {"comet": False}, "not in comet mode"),
                                       ("hikvision", {}, "no control_url")):
            name, url, stay = self.waiting_car(model, **settings)
            self.assertIn(cause, json.dumps(self.server.post(f"/stays/{stay}/pay", {})))
            refusal = self.server.refusal("POST", f"/lanes/{name}/open", {"reason": "Test"})
            self.assertIn(cause, refusal["message"])
            self.assertFalse(opens(send(url, pushes.heartbeat(model))))


class WithSimulators(CameraSite):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.simulator = simulator.start(cls.addClassCleanup)

    def simulate(self, model, direction, password="sample-password"):
        camera = self.simulator.add("camera", model=model, heartbeat_ms=50, barrier_ms=1, car_ms=1,
                                    resend_ms=20, timeout_ms=60000, opens_offline=True)
        self.addCleanup(camera.power, False)
        login = {"control_url": camera.link.replace("tcp", "http"), "password": password}
        camera.lane, url = self.add(model, direction, **(login if model == "hikvision" else {}))
        camera.url(url)
        return camera

    def test_a_car_enters_during_an_outage_and_pays_to_leave(self):
        for model in pushes.MODELS:
            with self.subTest(model):
                entry, exit = (self.simulate(model, way) for way in ("entry", "exit"))
                first, plate = self.new_plate(), self.new_plate()
                entry.unplug()
                entry.clock(time.strftime("%FT%T", time.gmtime(time.time() - HOURS_AGO)))
                entry.car(plate)
                harness.wait_for(lambda: entry.account("passed"))
                entry.plug()
                [stay] = harness.wait_for(lambda: self.stays_of(plate))
                entry.car(first)
                harness.wait_for(lambda: len(entry.account("passed")) == 2)

                exit.car(plate, patience_ms=600000)
                harness.wait_for(lambda: exit.account("answered"))
                self.assertEqual(exit.account("open"), [])
                self.server.post(f"/stays/{stay['id']}/pay", {})
                harness.wait_for(lambda: exit.account("passed"))
                harness.wait_for(lambda: self.stays_of(plate)[0]["state"] == "ended")
                self.assertEqual([[opening["by"] for opening in camera.account("open")]
                                  for camera in (entry, exit)],
                                 [["itself", "request"], ["request"]] if model == "hikvision"
                                 else [["itself", "read"], ["heartbeat"]])

    def test_a_hikvision_that_refuses_the_login_says_so(self):
        camera = self.simulate("hikvision", "entry", password="wrong")
        harness.wait_for(lambda: self.server.device(camera.lane)["online"])
        refusal = self.server.refusal("POST", f"/lanes/{camera.lane}/open", {"reason": "Test"})
        self.assertIn("refused the login", refusal["message"])
        self.assertEqual((len(camera.account("login_refused")), camera.account("open")), (1, []))

    def test_a_hikvision_with_no_heartbeat_is_online_while_it_answers(self):
        camera = self.simulator.add("camera", model="hikvision")
        name, _ = self.add("hikvision", control_url=camera.link.replace("tcp", "http"),
                           password="sample-password")
        harness.wait_for(lambda: self.server.device(name)["online"])
        self.assertEqual(camera.account("login_refused"), [])

    def test_the_example_feeds_a_lane_from_frigate(self):
        camera, broker = self.simulate("vzenith", "entry"), brokers.Broker(self.addCleanup)
        harness.wait_for(lambda: self.server.device(camera.lane)["online"])
        topic, plate = "frigate/tracked_object_update", self.new_plate()
        broker.publish(topic, "ready", "-r")
        with subprocess.Popen(broker.client("mosquitto_sub", "-t", topic, "-C", "7", "-W", "60"),
                              stdout=subprocess.PIPE, bufsize=0) as subscriber:
            subscriber.stdout.readline()
            example = subprocess.Popen(
                [sys.executable, harness.ROOT / "examples/frigate_plates.py", self.server.url,
                 f"gate={camera.lane}", "--oldest", "300"],
                stdin=subscriber.stdout, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                env={"GATEHOUSE_TOKEN": self.with_token("guard")})
            read = {"type": "lpr", "id": "1", "name": None, "plate": "UNWANTED1", "score": 0.95,
                    "camera": "gate", "timestamp": time.time()}
            for changes in ({"type": "face"}, {"camera": "street"}, {"score": 0.5},
                            {"timestamp": time.time() - 600}, {"plate": plate}, {}):
                broker.publish(topic, {**read, **changes})
            told, warnings = example.communicate(timeout=harness.PATIENCE)
        self.assertEqual(told, f"{camera.lane}: {plate}\n")
        self.assertRegex(warnings, r"^dropped a read that is \d+ s old.*\n$")
        harness.wait_for(lambda: camera.account("open") and self.stays_of(plate))


class Serving(harness.ProgramTest):
    def test_the_url_follows_the_listener_and_keeps_its_secret(self):
        server = harness.serve(self.addCleanup)
        added = server.post("/devices", {"name": "gate", "kind": "camera", "model": "qianyi"})
        self.assertIsNone(added["push_url"])
        port = brokers.free_port()
        server.options += ["--cameras", f"127.0.0.1:{port}"]
        server.restart()
        url = server.device("gate")["push_url"]
        self.assertRegex(url, rf"^http://127.0.0.1:{port}/[0-9a-f]{{32}}$")
        server.options += ["--cameras-url", f"http://localhost:{port}/"]
        server.restart()
        self.assertEqual(server.device("gate")["push_url"], url.replace("127.0.0.1", "localhost"))
        self.assertFalse(opens(send(url, pushes.read("qianyi", "京T00001"))))
        self.assertEqual(server.events(kind="offline"), [])

    def test_a_bad_address_is_refused_before_a_site_is_made(self):
        data = harness.scratch(self.addCleanup) / "site"
        self.assertRefused(2, "HOST:PORT", "serve", "--data", data, "--cameras", "8081")
        self.assertRefused(2, "must be a URL", "serve", "--data", data, "--cameras", "127.0.0.1:0",
                           "--cameras-url", "localhost")
        self.assertFalse(data.exists())
