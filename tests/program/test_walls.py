"""A wall screen's session: what it may do, how long it lasts, and how it ends."""

import harness
import web

DAY = 24 * 3600
WATCHED = {"/account", "/status", "/lockdown", "/doors", "/lanes", "/lots", "/alarms", "/events",
           "/events/counts", "/events/stream", "/pictures/{picture}"}


class Walls(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.clock = harness.Clock(harness.scratch(cls.addClassCleanup))
        cls.server = harness.serve(cls.addClassCleanup, env=cls.clock.env)
        for role in ("admin", "guard", "viewer"):
            cls.server.post("/operators", {"name": role, "role": role, "password": None})

    def log_in(self, name):
        client = web.Client(self.server)
        client.log_in(link=self.server.post(f"/operators/{name}/link")["link"])
        return client

    def start(self, client, **fields):
        self.assertEqual(client.status("POST", "/walls", fields), 200)
        wall = web.Client(self.server)
        wall.cookie = client.reply.getheader("Set-Cookie")
        wall.headers = {"Cookie": wall.cookie.split(";")[0]}
        wall.account = wall.request("GET", "/account")[1]
        wall.headers["X-CSRF-Token"] = wall.account["csrf"]
        return wall

    def pass_days(self, days):
        self.clock.advance(days * DAY)
        harness.wait_for(lambda: self.server.get("/clock")["state"] != "checking")
        self.server.post("/clock/confirm")

    def assertEnded(self, wall):
        status, answer = wall.request("GET", "/status")
        self.assertEqual(status, 401)
        self.assertIn("this wall screen", answer["error"]["message"])

    def test_an_admins_wall_only_watches_and_takes_the_place_of_their_session(self):
        admin = self.log_in("admin")
        wall = self.start(admin, name="Hall")
        self.assertEqual(admin.status("GET", "/status"), 401)
        self.assertEqual((wall.account["wall"], wall.account["role"]), ("Hall", "viewer"))
        self.assertEqual(set(wall.account["routes"]),
                         {"POST /logout", *(f"GET {path}" for path in WATCHED)})
        for method, path in (("GET", "/people"), ("POST", "/lockdown"), ("POST", "/walls"),
                             ("POST", "/account/totp"), ("GET", "/events?format=csv"),
                             ("GET", "/alarms?acknowledged=1")):
            self.assertEqual(wall.status(method, path), 403, path)
        [entry] = [entry for entry in self.server.items("/audit", who="admin")
                   if entry["action"] == "walls start"]
        self.assertEqual(entry["after"]["name"], "Hall")

        guard = self.log_in("guard")
        self.assertEqual(guard.status("POST", "/walls", {"name": "hall"}), 409)
        self.assertEqual(guard.status("POST", "/walls", {"name": "Long", "days": 366}), 400)
        self.assertEqual(guard.status("GET", "/people"), 200)
        self.assertEqual(self.log_in("viewer").status("POST", "/walls", {"name": "Mine"}), 403)
        error = self.server.refusal("POST", "/walls", {"name": "Socket"})
        self.assertIn("only a login", error["message"])
        self.assertEqual(wall.status("POST", "/logout"), 200)

    def test_it_outlasts_a_login_sees_only_the_last_day_and_expires(self):
        wall = self.start(self.log_in("guard"), name="Gate", days=3)
        self.assertIn(f"Max-Age={(3 + 7) * DAY};", wall.cookie)
        self.server.post("/lockdown")
        self.pass_days(2)
        self.server.stop()
        self.server.start()
        self.server.delete("/lockdown")
        _, page = wall.request("GET", "/events?from=2001-01-01")
        kinds = [event["kind"] for event in page["items"]]
        self.assertIn("lockdown_released", kinds)
        self.assertNotIn("lockdown_started", kinds)
        stream = web.Stream(wall.connect(), wall.headers, "?after=0")
        self.addCleanup(stream.close)
        self.assertEqual([stream.next()[1]["kind"] for _ in kinds], kinds)
        self.pass_days(2)
        self.assertEnded(wall)
        self.assertEqual(self.server.items("/walls"), [])

    def test_it_is_ended_by_name_or_with_its_operators_logins(self):
        first, second = (self.start(self.log_in("guard"), name=name) for name in ("One", "Two"))
        listed = harness.run_json("walls", "list", "--data", self.server.data)
        self.assertEqual([(wall["name"], wall["operator"]) for wall in listed],
                         [("One", "guard"), ("Two", "guard")])
        stream = web.Stream(first.connect(), first.headers)
        self.addCleanup(stream.close)
        self.server.cli("walls", "end", "one")
        self.assertIsNone(stream.next())
        self.assertEnded(first)
        self.assertEqual(second.status("GET", "/doors"), 200)
        self.server.delete("/operators/guard/sessions")
        self.assertEnded(second)
