"""Alarms by email, through a real SMTP server, and by stand-ins for the chat robots."""

import base64
import hmac
import http.server
import json
import re
import resource
import secrets
import socket
import threading
import time
import urllib.parse

import brokers
import door_site
import harness
import mail_server
from harness import wait_for

TAKEN = {"wecom": '{"errcode":0,"errmsg":"ok"}', "dingtalk": '{"errcode":0,"errmsg":"ok"}',
         "feishu": '{"code":0,"data":{},"msg":"success"}', "slack": "ok"}
TEXT_AT = {"wecom": ("text", "content"), "dingtalk": ("text", "content"),
           "feishu": ("content", "text"), "slack": ("text",)}
SIGNING = "SECsample-signing-secret"


class Handler(http.server.BaseHTTPRequestHandler):
    def do_POST(self):
        body = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        parts = urllib.parse.urlsplit(self.path)
        robot = self.server.robots[parts.path]
        status, answer = robot.refusal or (200, TAKEN[robot.via])
        if not robot.refusal:
            robot.posts.append((dict(urllib.parse.parse_qsl(parts.query)), body, time.monotonic()))
        self.send_response(status)
        if robot.retry_after:
            self.send_header("Retry-After", str(robot.retry_after))
            robot.refusal, robot.retry_after, robot.refused_at = None, None, time.monotonic()
        self.send_header("Content-Length", str(len(answer.encode())))
        self.end_headers()
        self.wfile.write(answer.encode())

    def log_message(self, *_):
        pass


class Robot:
    def __init__(self, listener, via):
        self.via, self.refusal, self.posts = via, None, []
        self.retry_after = self.refused_at = None
        self.name, self.token = f"{via}-{len(listener.robots)}", secrets.token_hex(6)
        self.path = "/notices/" + self.name
        self.url = f"http://127.0.0.1:{listener.server_port}/{self.name}?access_token={self.token}"
        listener.robots["/" + self.name] = self

    def text(self, index):
        wait_for(lambda: len(self.posts) > index, f"message {index} to {self.name}")
        value = self.posts[index][1]
        for key in TEXT_AT[self.via]:
            value = value[key]
        return value


def signature(key, text):
    return base64.b64encode(hmac.digest(key.encode(), text.encode(), "sha256")).decode()


class Notices(door_site.DoorSiteTest):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.listener = http.server.HTTPServer(("127.0.0.1", 0), Handler)
        cls.listener.robots = {}
        threading.Thread(target=cls.listener.serve_forever, args=(0.05,)).start()
        cls.addClassCleanup(cls.listener.server_close)
        cls.addClassCleanup(cls.listener.shutdown)
        cls.keys = brokers.certificate(harness.scratch(cls.addClassCleanup), "mail")
        cls.mail = mail_server.MailServer(cls.addClassCleanup, cls.keys)
        cls.server.patch("/settings", {"name": "North"})

    def channel(self, name, **settings):
        self.server.post("/notices", {"name": name, **settings})
        self.addCleanup(self.server.delete, "/notices/" + name)

    def robot(self, via, **settings):
        robot = Robot(self.listener, via)
        self.channel(robot.name, via=via, url=f" {robot.url}\n", **settings)
        return robot

    def email(self, security, **settings):
        login = {"username": mail_server.USER, "password": mail_server.PASSWORD}
        self.channel("mail", via="email", **{
            "host": "127.0.0.1", "port": self.mail.ports[security], "security": security,
            "from": "gate@example.com", "to": ["guard@example.com"], "ca_file": self.keys[0],
            **login, **settings})

    def alarmed(self):
        board = self.board("v80")
        self.server.patch(board.path + "/options", {"alarms": ["fire", "forced"]})
        self.server.wait_in_step()
        return board

    def force(self, board, times=1):
        after = self.server.last_event_id()
        for _ in range(times):
            board.open(1)
            board.close(1)
        wait_for(lambda: len(self.server.events(after=after, kind="forced")) == times)

    def wait_until(self, path, **wanted):
        def matching():
            shown = self.server.get(path)
            return wanted.items() <= shown.items() and shown
        return wait_for(matching, f"{path} to have {wanted}")

    def failure(self, path):
        return self.server.refusal("POST", path + "/test")["message"]

    def assertUntold(self, *hidden):
        told = [self.server.get("/notices"), self.server.items("/audit"), self.server.events()]
        self.assertNotRegex(json.dumps(told) + self.server.log(), "|".join(hidden))

    def test_an_alarm_reaches_each_robot_and_a_mailbox_and_a_name_stays_text(self):
        board, name = self.alarmed(), '东门<at user_id="all">@all <!here> & [a](b)'
        self.server.patch("/doors/" + board.doors[0], {"name": name})
        wecom, slack = self.robot("wecom", language="zh"), self.robot("slack")
        dingtalk = self.robot("dingtalk", secret=SIGNING + " ", keyword="门禁")
        feishu, deaf = self.robot("feishu", secret=SIGNING), self.robot("wecom", kinds=["fire"])
        self.email("starttls", language="zh", to=["guard@example.com", "boss@example.com"])
        mails = len(self.mail.taken)
        self.force(board)

        wide = '东门＜at user_id="all"＞＠all ＜!here＞ & ［a］(b)'
        self.assertRegex(wecom.text(0), rf"^North · 非法闯入 · {re.escape(wide)}\n非法闯入\n"
                                        rf"  2031-03-03 \d\d:\d\d:\d\d · {re.escape(wide)}$")
        self.assertEqual(wecom.posts[0][1], {"msgtype": "text", "text": {"content": wecom.text(0)}})

        self.assertTrue(dingtalk.text(0).startswith(f"门禁 North · Forced open · {wide}\n"))
        query, body, _ = dingtalk.posts[0]
        self.assertEqual(body, {"msgtype": "text", "text": {"content": dingtalk.text(0)}})
        self.assertEqual(query["access_token"], dingtalk.token)
        self.assertEqual(query["sign"], signature(SIGNING, f"{query['timestamp']}\n{SIGNING}"))
        self.assertAlmostEqual(int(query["timestamp"]) / 1000, self.clock.now(), delta=600)

        self.assertIn(wide, feishu.text(0))
        body = feishu.posts[0][1]
        self.assertEqual(body, {"timestamp": body["timestamp"], "msg_type": "text",
                                "sign": signature(body["timestamp"] + "\n" + SIGNING, ""),
                                "content": {"text": feishu.text(0)}})
        self.assertAlmostEqual(int(body["timestamp"]), self.clock.now(), delta=600)

        self.assertIn('东门&lt;at user_id="all"&gt;＠all &lt;!here&gt; &amp; [a](b)', slack.text(0))
        self.assertIs(slack.posts[0][1]["mrkdwn"], False)

        [mail] = wait_for(lambda: self.mail.taken[mails:])
        self.assertEqual(mail["to"], ["guard@example.com", "boss@example.com"])
        self.assertEqual(mail["message"]["To"], "guard@example.com, boss@example.com")
        self.assertEqual(mail["message"]["Subject"], f"North · 非法闯入 · {name}")
        self.assertEqual(mail["message"]["Date"].datetime.date(), door_site.MONDAY.date())
        self.assertIn(name, mail["message"].get_content())
        self.assertLessEqual(max(map(len, mail["raw"].splitlines())), 76)
        for word in re.findall(r"\?B\?(.*?)\?=", mail["raw"]):
            base64.b64decode(word).decode()
        self.assertEqual((self.server.get(deaf.path)["waiting"], deaf.posts), (0, []))
        self.assertUntold(SIGNING, mail_server.PASSWORD, wecom.token, dingtalk.token)

    def test_a_burst_waits_out_the_pause_but_a_fire_does_not(self):
        board, robot = self.alarmed(), self.robot("wecom", pause_seconds=3600)
        self.server.patch("/doors/" + board.doors[0], {"name": "门" * 64})
        self.force(board)
        robot.text(0)
        self.force(board, 30)
        self.wait_until(robot.path, waiting=30)
        board.fire(True)
        text = robot.text(1)
        self.assertTrue(text.startswith("North · Fire alarm · "), text)
        self.assertIn("31 alarms in all", text)
        self.assertIn("Forced open × 30", text)
        self.assertLessEqual(len(text.encode()), 2048)
        self.assertTrue(text.endswith("门\n…"))
        self.assertGreaterEqual(robot.posts[1][2] - robot.posts[0][2], 4.9)
        self.wait_until(robot.path, waiting=0)
        self.assertEqual(len(robot.posts), 2)

    def test_an_outage_and_a_restart_end_in_one_message_and_another_channel_tells_of_it(self):
        board, robot = self.alarmed(), self.robot("feishu", kinds=["forced", "offline"])
        other = self.robot("slack", kinds=["notices_failed"])
        robot.refusal = 200, '{"code":11232,"msg":"frequency limited"}'
        self.force(board, 25)
        self.assertIn("11232", self.wait_until(robot.path, state="failing", waiting=25)["problem"])
        board.power(False)
        self.server.wait_for_event(kind="offline", device=f"b{board.serial}")
        self.clock.advance(180)
        self.assertIn(f"Notices not delivered · {robot.name}", other.text(0))
        self.wait_until(robot.path, waiting=26)
        self.server.post("/alarms/acknowledge")
        self.server.stop()
        robot.refusal = None
        board.power(True)
        self.server.start()
        for words in ("26 alarms in all", "Forced open × 25", "and 15 more", "Went offline",
                      "already acknowledged"):
            self.assertIn(words, robot.text(0))
        self.wait_until(robot.path, state="working", waiting=0)
        self.assertEqual(len(robot.posts), 1)

    def test_a_robot_that_asks_for_a_wait_gets_it(self):
        board, robot = self.alarmed(), self.robot("slack")
        robot.refusal, robot.retry_after = (429, "rate_limited"), 3
        self.force(board)
        robot.text(0)
        self.assertGreater(robot.posts[0][2] - robot.refused_at, 2.99)

    def test_a_full_disk_is_told_of_while_it_is_full(self):
        robot = self.robot("wecom", kinds=["storage_failed"])
        limit = self.server.process.pid, resource.RLIMIT_FSIZE
        usual = resource.prlimit(*limit)
        resource.prlimit(*limit, (0, usual[1]))
        try:
            self.server.refusal("PATCH", "/settings", {"name": "x"})
            self.assertIn("disk is full", robot.text(0))
        finally:
            resource.prlimit(*limit, usual)
        self.server.wait_for_event(kind="storage_recovered")
        self.assertEqual(len(robot.posts), 1)

    def test_the_test_says_what_a_robot_objected_to_and_hides_its_url(self):
        for via, status, answer, cause in (
                ("wecom", 200, '{"errcode":93000,"errmsg":"invalid key TOKEN"}',
                 'WeCom refused the message (error 93000, "invalid key ***")'),
                ("dingtalk", 200, '{"errcode":310000,"errmsg":"keywords not in content"}',
                 "wants a keyword"),
                ("dingtalk", 200, '{"errcode":310000,"errmsg":"sign not match"}', "signing secret"),
                ("feishu", 200, '{"code":19021,"msg":"sign match fail"}', "signing secret"),
                ("feishu", 200, '{"errcode":0}', "not that of a Feishu robot"),
                ("wecom", 200, "<html>Log in to see TOKEN</html>", "not that of a WeCom robot"),
                ("slack", 404, "channel_not_found", '404, "channel_not_found"'),
                ("slack", 429, "", "too many")):
            with self.subTest(answer):
                robot = self.robot(via)
                robot.refusal = status, answer.replace("TOKEN", robot.token)
                self.assertIn(cause, self.failure(robot.path))
                self.assertIn(cause, self.server.get(robot.path)["problem"])
                self.assertUntold(robot.token)
        _, listed = self.server.request("GET", "/notices", headers={"Accept-Language": "zh"})
        self.assertIn("WeCom 拒绝了消息（错误 93000，“invalid key ***”）",
                      [channel["problem"] for channel in listed["items"]])

    def test_the_command_line_sets_one_up_and_tests_keep_within_the_rate_limit(self):
        robot = Robot(self.listener, "dingtalk")
        self.server.cli("notices", "add", "--name", robot.name, "--via", "dingtalk", "--url", "-",
                        "--language", "zh", stdin=robot.url + "\n")
        self.addCleanup(self.server.delete, robot.path)
        self.server.cli("notices", "test", robot.name)
        self.assertIn("测试消息", robot.text(0))
        self.assertEqual(self.server.get(robot.path)["state"], "working")
        self.channel("twin", via="dingtalk", url=robot.url)
        for _ in range(9):
            self.server.post("/notices/twin/test")
        self.assertIn("try again in", self.failure(robot.path))
        self.assertEqual(len(robot.posts), 10)

    def test_email_in_each_kind_of_security_and_each_way_that_it_fails(self):
        ports, path = self.mail.ports, "/notices/mail"
        self.email("tls")
        sound = {"security": "starttls", "port": ports["starttls"], "ca_file": self.keys[0],
                 "username": mail_server.USER, "password": mail_server.PASSWORD,
                 "to": ["guard@example.com"]}
        plain = {"security": "none", "port": ports["none"], "username": None}
        mails = len(self.mail.taken)
        for change in {}, sound, plain:
            self.server.patch(path, change)
            self.server.post(path + "/test")
        wait_for(lambda: len(self.mail.taken) == mails + 3)
        self.assertEqual([mail["logged_in"] for mail in self.mail.taken[mails:]],
                         [True, True, False])

        closed = self.enterContext(socket.socket())
        closed.bind(("127.0.0.1", 0))
        for change, cause in (
                ({"password": "mistyped"}, r"user name or password.*535 5.7.8 \*\*\* is wrong"),
                ({"username": None, "password": None}, "sender gate@example.com.*530"),
                ({"to": ["gone@example.com"]}, "^the mail server refused the recipient <gone@"),
                ({"to": ["gone@example.com", "guard@example.com"]}, "only some.*gone@.*550"),
                ({"port": ports["none"]}, "does not offer STARTTLS"),
                ({"security": "tls"}, "TLS could not be set up"),
                ({"ca_file": None}, "certificate is not trusted"),
                ({"port": closed.getsockname()[1]}, "cannot connect.*refused")):
            with self.subTest(change):
                self.server.patch(path, {**sound, **change})
                self.assertRegex(self.failure(path), cause)
        self.assertEqual([mail["to"] for mail in wait_for(lambda: self.mail.taken[mails + 3:])],
                         [["guard@example.com"]])
        self.assertUntold("mistyped", mail_server.PASSWORD)

    def test_a_mail_server_that_is_slow_to_confirm_has_not_failed(self):
        self.email("starttls", to=["slow@example.com"])
        mails = len(self.mail.taken)
        self.server.post("/notices/mail/test")
        self.assertEqual([mail["to"] for mail in self.mail.taken[mails:]], [["slow@example.com"]])

    def test_bad_settings_are_refused_in_their_field(self):
        mail = {"via": "email", "host": "127.0.0.1", "from": "a@example.com",
                "to": ["b@example.com"], "enabled": False}
        robot = {"via": "wecom", "url": "http://127.0.0.1:9/", "enabled": False}
        for usual, field, value in (
                (mail, "to", ["b@example.com\r\nBcc: c@example.com"]), (mail, "to", []),
                (mail, "from", "Gate <a@example.com>"), (mail, "host", "127.0.0.1:25"),
                (mail, "url", "http://127.0.0.1:9/"),
                ({**mail, "username": "a", "password": "b"}, "security", "none"),
                (robot, "url", "ftp://127.0.0.1/sample-token"), (robot, "url", ""),
                (robot, "secret", SIGNING), (robot, "kinds", ["granted"])):
            with self.subTest(field=field, value=value):
                error = self.server.refusal("POST", "/notices",
                                            {"name": "bad", **usual, field: value})
                self.assertEqual(error["field"], field)
                self.assertNotIn("sample-token", error["message"])

    def test_every_alarm_of_the_manual_can_be_chosen(self):
        manual = (harness.ROOT / "docs/events.md").read_text()
        alarms = set(re.findall(r"\*\*`(\w+)`\*\*", manual))
        self.assertIn("fire", alarms)
        offered = {item["kind"] for item in self.server.items("/alarms/kinds")}
        self.assertEqual(alarms - offered, set(), "add them to src/site/notices/alarm_kinds.c")
