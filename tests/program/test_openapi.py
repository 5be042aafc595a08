"""The demo's real answers, against the OpenAPI document and against docs/events.md."""

import contextlib
import datetime
import re
import signal
import sqlite3
import subprocess

import console_types
import harness
import simulator
import web

TYPES = {"object": dict, "array": list, "string": str, "integer": int, "number": float,
         "boolean": bool}
FORMATS = {"date": datetime.date.fromisoformat,
           "date-time": lambda text: datetime.datetime.strptime(text, "%Y-%m-%dT%H:%M:%S%z")}


class Demo(harness.Server):
    def start(self):
        with self.log_path.open("ab") as log:
            self.process = subprocess.Popen(
                [harness.PROGRAM, "demo", "--language=en", "--json",
                 "--speed", "20", "--data", self.data],
                stdin=subprocess.DEVNULL, stdout=log, stderr=log)
        harness.wait_for(lambda: '"granted"' in self.log(), "the demo to be running")

    def stop(self):
        self._end(signal.SIGINT, 0)


def documented_events():
    """Each kind in the manual's tables, with its reasons."""
    kinds = {}
    page = (harness.ROOT / "docs/events.md").read_text()
    for names, reasons in re.findall(r"^\| (?!`kind`)([*`].*?) \|(.*?)\|", page, re.MULTILINE):
        for kind in re.findall(r"`(\w+)`", names):
            kinds.setdefault(kind, set()).update(re.findall(r"`(\w+)`", reasons))
    return kinds


def named_by_the_console(table):
    source = (harness.ROOT / "console/src/pages/events/names.ts").read_text()
    body = source.split(f"const {table}:")[1].split("\n};")[0]
    return set(re.findall(r"^  (\w+):", body, re.MULTILINE))


class Answers(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.demo = Demo(harness.scratch(cls.addClassCleanup))
        cls.addClassCleanup(cls.demo.stop)
        cls.document = cls.demo.get("/openapi.json")

    def resolve(self, node):
        if "$ref" not in node:
            return node
        *_, section, name = node["$ref"].split("/")
        return self.document["components"][section][name]

    def check(self, value, schema, where):
        """Stricter than OpenAPI: a member that the schema does not list is a fault too."""
        schema = self.resolve(schema)
        if "anyOf" in schema:
            self.assertTrue(any(self.fits(value, form) for form in schema["anyOf"]), (where, value))
            return
        if value is None and schema.get("nullable"):
            return
        self.assertIs(type(value), TYPES[schema["type"]], where)
        self.assertIn(value, schema.get("enum", [value]), where)
        FORMATS.get(schema.get("format"), str)(value)
        for part in schema.get("allOf", ()):
            self.check(value, part, where)
        if schema["type"] == "array":
            for item in value:
                self.check(item, schema["items"], where + "[]")
        elif "properties" in schema or "additionalProperties" in schema:
            self.assertEqual(set(schema.get("required", ())) - set(value), set(), where)
            for name, member in value.items():
                wanted = schema.get("properties", {}).get(name, schema.get("additionalProperties"))
                self.assertTrue(wanted, f"{where}.{name} is not described")
                self.check(member, wanted, f"{where}.{name}")

    def fits(self, value, schema):
        with contextlib.suppress(self.failureException):
            self.check(value, schema, "")
            return True
        return False

    def schema(self, route, status="200"):
        method, path = route.split()
        response = self.resolve(self.document["paths"][path][method.lower()]["responses"][status])
        return response["content"].get("application/json", {}).get("schema", {})

    def call(self, route, *names, body=None, query=""):
        method, path = route.split()
        path = re.sub("{.*?}", "{}", path).format(*map(harness.quote, names))
        answer = self.demo.call(method, path + query, body)
        self.check(answer, self.schema(route), route)
        self.called.add(route)
        return answer

    def readable(self):
        return {f"GET {path}" for path, methods in self.document["paths"].items()
                if "get" in methods and self.schema(f"GET {path}")}

    def read_everything(self):
        for route in self.readable():
            if "{" not in route and "next" in self.schema(route).get("properties", ()):
                self.call(route, query="?limit=1")
            if "{" not in route:
                self.call(route)
        self.call("GET /events", query="?limit=1000&order=newest")
        self.call("GET /alarms", query="?acknowledged=1")
        for route in self.readable():
            if match := re.fullmatch(r"GET (/[\w-]+)/{(\w+)}", route):
                self.read_each(*match.groups())
        for part in ("trace", "options", "sync", "inherited"):
            self.call("GET /devices/{device}/" + part, "annex")
        self.call("GET /doors/{door}/options", "Annex")
        self.call("GET /doors/{name}", "Front")
        self.call("GET /doors/{name}/access", "Front")
        self.call("GET /lanes/{lane}/candidates", self.demo.get("/lanes")["items"][0]["name"])
        self.call("GET /cards/{card}/explain", "10109002", query="?door=Annex")
        self.call("GET /wallets/{card}/statement", self.demo.get("/wallets")["items"][0]["card"])
        self.call("GET /readers/{reader}/card",
                  self.demo.get("/devices?kind=reader")["items"][0]["name"])

    def read_each(self, path, field):
        if f"GET {path}" not in self.readable():
            return
        key = {"card": "card", "person": "id", "stay": "id", "payment": "id", "shift": "id",
               "id": "id"}
        items = self.demo.get(path)["items"]
        for item in items[:3] + items[3:][-3:]:
            # A pass with no card goes by its plate.
            value = item[key.get(field, "name")] or item["plates"][0]
            self.call(f"GET {path}/{{{field}}}", value)

    def change_something_of_each(self):
        board = simulator.start(self.addCleanup).add("door", serial=60099)
        self.call("POST /clock/confirm")
        self.call("POST /devices", body={"name": "annex", "kind": "door", "link": board.link,
                                         "serial": board.serial, "doors": ["Annex", None, "Shed"]})
        self.call("PATCH /devices/{device}", "annex", body={"purge_at": 100, "layout": "classic"})
        self.call("PATCH /doors/{name}", "Annex", body={"sensor": "inverted"})
        self.call("POST /doors/{name}/open", "Front")
        person = self.call("POST /people", body={"name": "Sample Person 99"})["id"]
        self.call("POST /cards", body={"card": "10109001", "person": person,
                                       "doors": [{"door": "Annex"}]})
        self.call("PATCH /people/{person}", person, body={"department": "Sales"})
        self.call("PATCH /cards/{card}", "10109001", body={"to": "2049-01-31"})
        self.call("POST /cards/{card}/block", "10109001")
        self.call("POST /cards/{card}/unblock", "10109001")
        self.call("POST /cards/{card}/replace", "10109001", body={"with": "10109002"})
        self.call("GET /cards/{card}", "10109001")
        self.call("POST /roster", query="?column=Tag=card", body=b"Tag\n10109001\n")
        self.call("GET /roster/columns")
        changes = self.call("POST /roster", query="?dry_run=1&replace=1",
                            body=b"Card,Name,Other\n10100001,Sample Person 98,\n10109003,,\n")
        self.assertEqual({each["action"] for each in changes["changes"]},
                         {"add", "change", "remove"})
        self.call("POST /webhooks", body={"name": "off", "url": "http://127.0.0.1:9/",
                                          "enabled": False})
        self.call("POST /notices", body={"name": "off", "via": "slack", "enabled": False,
                                         "url": "http://127.0.0.1:9/"})
        self.call("GET /roll-calls/{id}/people", self.call("POST /roll-calls", body={})["id"])
        self.call("PUT /devices/{device}/outputs/{number}", "annex", 2,
                  body={"follows": "relay", "doors": [1]})
        self.call("POST /tariffs", body={"name": "Weekend", "rules": {
            "daily_cap": None,
            "periods": [{"days": ["sat", "sun"], "steps": [{"unit_minutes": 60, "price": 100}]}]}})
        self.call("POST /shifts", body={})
        paid = next(each for each in self.demo.get("/payments")["items"]
                    if each["kind"] == "payment" and each["method"] == "cash")
        undone = self.demo.post(f"/payments/{paid['id']}/correct", {"reason": "Sample"})
        self.call("GET /payments/{payment}", undone["id"])

    def mend_the_books(self):
        self.call("GET /currencies/{currency}", "JPY")
        stay = self.demo.post("/stays", {"lot": "Basement", "reason": "Sample",
                                         "entered": self.demo.get("/status")["time"]})["id"]
        # As a restore would, which a running demo cannot have.
        with contextlib.closing(sqlite3.connect(self.demo.data / "gatehouse.db", 60)) as db, db:
            db.execute("UPDATE stays SET doubt = 'restore' WHERE id = ?", (stay,))
        self.call("POST /stays/{stay}/confirm", stay, body={"reason": "Sample"})
        listed = self.call("GET /parking/exceptions", query="?open=1")["items"][0]
        self.call("POST /parking/exceptions/{exception}/settle", listed["id"],
                  body={"reason": "Sample"})

    def test_every_read_and_a_change_of_each_kind_fit_the_document(self):
        self.called = set()
        self.change_something_of_each()
        self.mend_the_books()
        self.read_everything()
        self.assertEqual(self.readable() - self.called, set())

    def test_the_consoles_types_are_those_of_the_document(self):
        self.assertTrue(console_types.FILE.read_text() == console_types.render(self.document),
                        "the console's types are stale: run `make api-types`")

    def test_errors_and_the_stream(self):
        status, refusal = self.demo.request("POST", "/devices", {"name": "half"})
        self.assertEqual(status, 400)
        self.check(refusal, self.schema("POST /devices", "default"), "error")
        stream = web.Stream(self.demo.connect(), {"Last-Event-ID": "0"})
        self.addCleanup(stream.close)
        self.check(stream.next()[1], {"$ref": "#/components/schemas/Event"}, "the stream")

    def test_the_manual_the_console_and_the_server_know_the_same_events(self):
        kinds = documented_events()
        schema = self.document["components"]["schemas"]["Event"]
        self.assertEqual(set(kinds), set(schema["properties"]["kind"]["enum"]))
        self.assertEqual(set(kinds), named_by_the_console("kinds"))
        self.assertEqual(set().union(*kinds.values()), named_by_the_console("reasons"))
        for kind, reason in {(event["kind"], event["reason"]) for event in self.demo.events()}:
            self.assertIn(reason, {None, *kinds[kind]}, kind)
