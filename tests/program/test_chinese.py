"""The server's prose in Chinese, and the catalogue that it comes from."""

import subprocess
import unittest

import harness
import simulator

CHINESE = {"Accept-Language": "zh-CN,zh;q=0.9,en;q=0.8"}


class CatalogueTest(unittest.TestCase):
    def check(self, *catalogue):
        return subprocess.run([harness.ROOT / "scripts/messages.sh", "--check", *catalogue],
                              capture_output=True, encoding="utf-8")

    def check_changed(self, *changes):
        text = (harness.ROOT / "po/zh_CN.po").read_text(encoding="utf-8")
        for old, new in changes:
            text = text.replace(old, new)
        path = harness.scratch(self.addCleanup) / "changed.po"
        path.write_text(text, encoding="utf-8")
        done = self.check(path)
        self.assertNotEqual(done.returncode, 0)
        return done.stderr

    def test_every_message_is_translated(self):
        done = self.check()
        self.assertEqual(done.returncode, 0, "run `make messages`\n" + done.stderr)

    def test_a_missing_stale_or_fuzzy_entry_is_noticed(self):
        faults = self.check_changed(('msgid "out of memory"', 'msgid "gone"'),
                                    ('msgid "the file is empty"',
                                     '#, fuzzy\nmsgid "the file is empty"'))
        for fault in ('missing: "out of memory"', 'stale: "gone"', 'fuzzy: "the file is empty"'):
            self.assertIn(fault, faults)

    def test_differing_arguments_are_noticed(self):
        self.assertTrue(self.check_changed(("没有名为“%s”的门", "没有该门")))


class ChineseTest(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.server = harness.serve(cls.addClassCleanup)

    def ask(self, method, path, body=None):
        return self.server.request(method, path, body, CHINESE)[1]

    def test_an_error_keeps_its_code_and_field(self):
        english = self.server.request("GET", "/events?limit=0")[1]["error"]
        self.assertEqual(english["message"], "limit must be from 1 to 1000")
        self.assertEqual(self.ask("GET", "/events?limit=0")["error"],
                         {**english, "message": "limit 必须在 1 到 1000 之间"})

    def test_a_rosters_faults_and_warnings(self):
        error = self.ask("POST", "/roster", b"Card,PIN,out of memory\n10100001,x,y\n")["error"]
        self.assertEqual(error["message"], "第 2 行，PIN 列：密码为不超过六位的数字")
        self.assertEqual(error["faults"][0]["message"], "密码为不超过六位的数字")
        self.assertEqual(error["warnings"], ["已忽略“out of memory”列：没有同名的字段或门"])

    def test_a_devices_problem_and_trace_an_explanation_and_the_audit_trail(self):
        board = simulator.start(self.addCleanup).add("door", serial=50001)
        board.power(False)
        self.server.post("/devices", {"name": "lobby", "kind": "door", "link": board.link,
                                      "serial": 50001, "doors": ["Front"]})
        problem = harness.wait_for(lambda: self.ask("GET", "/devices/lobby")["problem"])
        self.assertRegex(problem, r"^控制器 50001：udp://\S+ 在 \d+ 毫秒内无应答")
        self.assertIn("no answer", self.server.device("lobby")["problem"])
        self.assertEqual(self.ask("GET", "/cards/10100001/explain?door=Front")["message"],
                         "本站点没有这张卡。")

        board.power(True)
        frame = harness.wait_for(lambda: [
            frame for frame in self.ask("GET", "/devices/lobby/trace")["items"]
            if frame["kind"] == "sent" and frame["summary"] == "状态，控制器 50001"])[0]
        self.assertEqual([(field["name"], field["value"]) for field in frame["fields"][:2]],
                         [("起始符", "门禁控制器"), ("序列号", "50001")])
        board.power(False)

        failure = self.ask("POST", "/doors/Front/open")["error"]["message"]
        self.assertIn("无应答", failure)
        self.assertIn(failure, [entry["failure"] for entry in self.ask("GET", "/audit")["items"]])
        self.assertIn(failure, self.ask("GET", "/audit?format=csv").decode())
