"""`gatehouse sim camera`, against a scripted receiver."""

import email
import http.server
import json
import queue
import threading
import unittest
import urllib.parse
import urllib.request

import harness
import simulator


class Receiver(http.server.ThreadingHTTPServer):
    """Keeps what is pushed to it, and answers with `status` and `reply`."""

    def __init__(self, add_cleanup):
        super().__init__(("127.0.0.1", 0), Handler)
        self.pushes = queue.Queue()
        self.status, self.reply = 200, {}
        self.url = f"http://127.0.0.1:{self.server_port}/push"
        threading.Thread(target=self.serve_forever, args=(0.02,), daemon=True).start()
        add_cleanup(self.server_close)
        add_cleanup(self.shutdown)

    def next(self):
        return self.pushes.get(timeout=harness.PATIENCE)

    def next_read(self):
        return json.loads(self.next()[1])["AlarmInfoPlate"]["result"]["PlateResult"]

    def handle_error(self, request, client_address):
        """A camera may hang up at any moment."""


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = self.rfile.read(int(self.headers["Content-Length"]))
        status, reply = self.server.status, json.dumps(self.server.reply).encode()
        self.server.pushes.put((self.headers["Content-Type"], body))
        self.send_response(status)
        self.send_header("Content-Length", str(len(reply)))
        self.end_headers()
        self.wfile.write(reply)

    def log_message(self, *arguments):
        pass


def info(word, **more):
    return {"Response_AlarmInfoPlate": {"info": word, **more}}


class SimulatedCamera(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.simulator = simulator.start(cls.addClassCleanup)

    def setUp(self):
        self.receiver = Receiver(self.addCleanup)

    def add(self, **options):
        usual = dict(url=self.receiver.url, heartbeat_ms=0, barrier_ms=1, car_ms=1, resend_ms=1,
                     timeout_ms=60000)
        camera = self.simulator.add("camera", **{**usual, **options})
        self.addCleanup(camera.power, False)
        return camera

    def wait_for(self, camera, what):
        return harness.wait_for(lambda: camera.account(what), what)

    def test_a_car_passes_only_when_the_reply_opens(self):
        opening = {"error_num": 0, "gpio_data": [{"ionum": "io1", "action": "on"}]}
        for model, refusal, consent in (("vzenith", info("no"), info("ok")),
                                        ("qianyi", info("no"), info("ok")),
                                        ("huaxia", {"error_num": 0}, opening)):
            with self.subTest(model):
                camera = self.add(model=model)
                self.receiver.reply = refusal
                camera.car("京ATEST1", patience_ms=1)
                self.wait_for(camera, "answered")
                self.assertEqual(self.wait_for(camera, "gave_up")[0]["plate"], "京ATEST1")
                self.receiver.reply = consent
                camera.car("京ATEST2", read="京ATE5T2")
                self.assertEqual(self.wait_for(camera, "passed")[0]["plate"], "京ATEST2")
                self.assertEqual([entry["read"] for entry in camera.account("read")],
                                 ["京ATEST1", "京ATE5T2"])
                self.assertEqual(camera.show()["opened"], 1)

    def test_a_read_is_sent_again_then_stored_and_uploaded_while_more_are_asked_for(self):
        camera = self.add(resends=2)
        self.receiver.status = 503
        camera.read("京ATEST1")
        sent = [self.receiver.next_read() for _ in range(4)]
        self.assertEqual([(read["plateid"], read["isoffline"]) for read in sent],
                         [(1, 0), (1, 0), (1, 0), (1, 1)])
        camera.unplug()
        camera.read("京ATEST2")
        harness.wait_for(lambda: camera.show()["stored"] == 2)
        self.receiver.status, self.receiver.reply = 200, info("no")
        camera.plug()
        self.wait_for(camera, "uploaded")
        camera.advance(60)
        self.assertEqual(camera.show()["stored"], 1)
        self.receiver.reply = info("no", ContinuePushOffline={"plateid": 2, "continue": 1})
        camera.url(self.receiver.url)
        harness.wait_for(lambda: camera.show()["stored"] == 0)

    def test_a_lost_reply_opens_nothing_and_the_read_comes_again(self):
        camera = self.add(model="qianyi")
        self.receiver.reply = info("ok")
        camera.lose()
        camera.read("京ATEST1")
        self.assertEqual([self.receiver.next_read()["retryflag"] for _ in range(2)], [0, 1])
        self.assertEqual(len(self.wait_for(camera, "open")), 1)

    def test_a_heartbeats_reply_is_obeyed_only_in_comet_mode(self):
        self.receiver.reply = info("ok")
        plain = self.add(heartbeat_ms=1, comet=False)
        harness.wait_for(lambda: plain.show()["heartbeats"] > 2)
        self.assertIn(b"sample-password", self.receiver.next()[1])
        self.assertEqual(plain.account("open"), [])
        self.assertEqual(self.wait_for(self.add(heartbeat_ms=1), "open")[0]["by"], "heartbeat")

    def test_pictures_come_in_each_makes_own_way(self):
        self.add(model="huaxia", picture_kb=20).read("京ATEST1", colour="yellow")
        form = urllib.parse.parse_qs(self.receiver.next()[1].decode())
        self.assertEqual((form["plate_num"], form["plate_color"]), (["京ATEST1"], ["黄色"]))
        self.assertRegex(form["picture"][0], r"^_9j_[-\w]{27000,}\.*$")
        self.add(model="hikvision").read("京ATEST1")
        kind, body = self.receiver.next()
        parts = email.message_from_bytes(f"Content-Type: {kind}\r\n\r\n".encode() + body)
        alert, *pictures = [part.get_payload(decode=True) for part in parts.get_payload()]
        self.assertIn("<licensePlate>京ATEST1<".encode(), alert)
        self.assertEqual([picture[:2] + picture[-2:] for picture in pictures],
                         [b"\xff\xd8\xff\xd9"] * 2)

    def test_a_hikvision_opens_for_a_digest_login(self):
        camera = self.add(model="hikvision")
        url = camera.link.replace("tcp", "http") + "/ISAPI/Parking/channels/1/barrierGate"

        def order(password):
            login = urllib.request.HTTPDigestAuthHandler()
            login.add_password("Simulated camera", url, "admin", password)
            request = urllib.request.Request(
                url, b"<BarrierGate><ctrlMode>open</ctrlMode></BarrierGate>", method="PUT")
            opener = urllib.request.build_opener(urllib.request.ProxyHandler({}), login)
            opener.open(request).close()

        self.assertRaises(urllib.error.HTTPError, order, "wrong")
        self.assertEqual(camera.account("open"), [])
        order("sample-password")
        self.assertEqual([entry["by"] for entry in camera.account("open")], ["request"])

    def test_on_loopback_it_takes_only_a_host_that_is_plainly_loopback(self):
        with self.assertRaisesRegex(simulator.Refused, "only to loopback"):
            self.add(url=self.receiver.url.replace("127.0.0.1", "[::ffff:127.0.0.1]"))
