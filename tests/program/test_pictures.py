"""People's photos and phone numbers, and the expiry of cars' pictures."""

import datetime

import camera_pushes
import harness
import web
from car_park import HOURLY
from sample_pictures import jpeg, photos_in, png, put_car

DAY = datetime.timedelta(days=1)


class Photos(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)

    def setUp(self):
        self.person = self.server.post("/people", {"name": "Sample Person"})["id"]
        self.route = f"/people/{self.person}/photo"

    def wait_until_gone(self, picture):
        harness.wait_for(lambda: picture not in photos_in(self.server.data))
        self.assertEqual(self.server.refusal("GET", f"/pictures/{picture}")["status"], 404)

    def test_a_photo_is_set_replaced_and_removed_and_leaves_no_file(self):
        first = self.server.post(self.route, jpeg())["photo"]
        self.assertEqual(self.server.get(f"/pictures/{first}"), jpeg())
        folder = harness.scratch(self.addCleanup)
        (folder / "misnamed.jpg").write_bytes(png())
        self.server.cli("people", "set-photo", self.person, folder / "misnamed.jpg")
        second = self.server.get(f"/people/{self.person}")["photo"]
        self.assertTrue(second.endswith(".png"))
        self.wait_until_gone(first)
        harness.run("pictures", "get", second, "--output", folder / "copy", "--data",
                    self.server.data)
        self.assertEqual((folder / "copy").read_bytes(), png())
        self.assertIsNone(self.server.delete(self.route)["photo"])
        self.wait_until_gone(second)

    def test_what_is_no_whole_small_picture_is_refused_and_the_photo_stays(self):
        kept = self.server.post(self.route, jpeg())["photo"]
        before = photos_in(self.server.data)
        for cause, content in [("JPEG or PNG", b""), ("JPEG or PNG", b"<svg></svg>"),
                               ("cut short", jpeg()[:-2]), ("cut short", png()[:-12]),
                               ("1 MiB", jpeg(bytes(1 << 20)))]:
            self.assertIn(cause, self.server.refusal("POST", self.route, content)["message"])
        self.assertEqual(self.server.refusal("POST", "/people/9999/photo", jpeg())["status"], 404)
        self.assertEqual(self.server.get(f"/people/{self.person}")["photo"], kept)
        self.assertEqual(photos_in(self.server.data), before)

    def test_a_picture_needs_a_login_and_comes_with_safe_headers(self):
        path = "/pictures/" + self.server.post(self.route, jpeg(b"<html>"))["photo"]
        client = web.Client(self.server)
        self.assertEqual(client.status("GET", path), 401)
        self.server.post("/operators", {"name": "v", "role": "viewer", "password": None})
        client.log_in(link=self.server.post("/operators/v/link")["link"])
        self.assertEqual(client.status("DELETE", self.route), 403)
        connection = client.connect()
        self.addCleanup(connection.close)
        connection.request("GET", "/api/v1" + path, headers=client.headers)
        headers = connection.getresponse().headers
        self.assertEqual([headers[name] for name in ("Content-Type", "X-Content-Type-Options",
                                                     "Cache-Control")],
                         ["image/jpeg", "nosniff", "no-store"])
        self.assertEqual(self.server.refusal("GET", "/pictures/..%2Fgatehouse.db")["status"], 404)

    def test_a_disk_that_is_short_of_room_refuses_a_photo(self):
        self.server.patch("/picture-limits", {"keep_free_mb": 100_000_000})
        self.addCleanup(self.server.patch, "/picture-limits", {"keep_free_mb": 100})
        self.assertEqual(self.server.refusal("POST", self.route, jpeg())["status"], 507)

    def test_a_phone_number_is_kept_and_goes_through_the_roster(self):
        roster = "卡号,姓名,手机号\n2115801,Sample Caller,+86 100 0000 0001\n".encode()
        self.server.post("/roster", roster)
        path = f"/people/{self.server.get('/cards/2115801')['person']}"
        self.assertEqual(self.server.get(path)["phone"], "+86 100 0000 0001")
        self.assertEqual(self.server.post("/roster", self.server.get("/roster"))["changed"], 0)
        self.server.post("/roster", b"Card,Phone\n2115801,\n")
        self.assertEqual(self.server.get(path)["phone"], "+86 100 0000 0001")
        self.assertEqual(self.server.post("/roster", b"Card,Phone\n2115801,0100\n")["changed"], 1)
        self.assertEqual(self.server.patch(path, {"note": "Sample"})["phone"], "0100")
        self.assertIsNone(self.server.patch(path, {"phone": None})["phone"])


class CarPictures(harness.ProgramTest):
    def test_they_expire_by_age_and_by_space_but_not_by_a_wrong_clock(self):
        clock = harness.Clock(harness.scratch(self.addCleanup))
        server = harness.serve(self.addCleanup, env=clock.env)
        now = datetime.datetime.now(datetime.timezone.utc)
        files = [put_car(server.data, now - days * DAY, jpeg(bytes(400_000)))
                 for days in (40, 31, 29, 3, 3 - 1e-4, 1, 0)]
        foreign = files[0].with_name("notes.txt")
        foreign.write_text("Sample")

        def wait_for_last(count):
            harness.wait_for(lambda: not files[-count - 1].exists())
            self.assertEqual([file for file in files if file.exists()], files[-count:])

        server.cli("pictures", "change", "--days", 30)
        wait_for_last(5)
        self.assertEqual(server.refusal("GET", f"/pictures/{files[1].name}")["status"], 404)
        self.assertEqual(len(server.get(f"/pictures/{files[2].name}")), 400_006)
        self.assertEqual((foreign.exists(), files[1].parent.exists()), (True, False))

        server.patch("/picture-limits", {"space_mb": 2})
        wait_for_last(4)
        server.patch("/picture-limits", {"space_mb": 1})
        wait_for_last(2)

        clock.advance(-3600)
        harness.wait_for(lambda: server.get("/clock")["in_doubt"])
        files[:0] = [put_car(server.data, now - 50 * DAY, jpeg(bytes(400_000))),
                     put_car(server.data, now - 50 * DAY + DAY / 86400)]
        files = [file for file in files if file.exists()]
        stray = server.data / "pictures/people" / f"photo-{'0' * 24}.jpg"
        stray.parent.mkdir()
        stray.write_bytes(jpeg())
        server.restart()
        harness.wait_for(lambda: not stray.exists())
        wait_for_last(3)

    def test_a_full_disk_stops_pictures_but_not_cars_and_says_so_once(self):
        server = harness.serve(self.addCleanup, "--cameras", "127.0.0.1:0")
        server.post("/tariffs", {"name": "Hourly", "rules": HOURLY})
        server.post("/lots", {"name": "Yard", "capacity": 10, "tariff": "Hourly"})
        url = server.post("/devices", {"name": "in", "kind": "camera",
                                       "model": "vzenith"})["push_url"]
        server.post("/lanes", {"name": "In", "lot": "Yard", "direction": "entry", "device": "in"})

        def picture_of_car(plate):
            reply = camera_pushes.send(url, camera_pushes.read("vzenith", plate, picture=jpeg()))
            self.assertTrue(camera_pushes.opens(reply))
            return server.items("/stays", plate=plate)[0]["entry_picture"]

        server.patch("/picture-limits", {"keep_free_mb": 100_000_000})
        self.assertEqual([picture_of_car(plate) for plate in ("京T11111", "京T22222")], [None] * 2)
        server.wait_for_event(kind="pictures_stopped", reason="disk_full")
        self.assertTrue(server.get("/picture-limits")["stopped"])
        self.assertIn("pictures_stopped", [alarm["kind"] for alarm in server.items("/alarms")])

        server.patch("/picture-limits", {"keep_free_mb": 100})
        self.assertEqual(server.get(f"/pictures/{picture_of_car('京T33333')}"), jpeg())
        server.wait_for_event(kind="pictures_resumed")
        self.assertEqual(len(server.events(kind="pictures_stopped")), 1)
        self.assertNotIn("pictures_stopped", [alarm["kind"] for alarm in server.items("/alarms")])
