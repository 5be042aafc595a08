"""`gatehouse decode`, on frames from the vendors' documents as people paste them."""

import harness
import simulator
from simulator import door_frame

OPEN = "7e9d329d100101" + "00" * 24 + "7e010d"
STATUS = ("7e 9d 32 81 10 16 04 05 02 17 45 20 25 00 00 05 00 8f 64 4a 00 85 20 aa 8d 01 ff 00 00 "
          "00 00 40 06 0d")


def fields(frame):
    return {field["name"]: field["value"] for field in frame["fields"]}


def spaced(text):
    return bytes.fromhex(text).hex(" ")


class Door(harness.ProgramTest):
    def decode(self, function, data, *options):
        return harness.run_json("decode", door_frame(50123, function, bytes.fromhex(data)).hex(),
                                *options)[0]

    def test_a_captured_status(self):
        frame, = harness.run_json("decode", STATUS)
        self.assertEqual((frame["family"], frame["from"], frame["ok"]), ("door", "device", True))
        wanted = {"serial": "12957", "clock": "2016-04-05T17:45:20", "records": "37",
                  "permissions": "5", "layout": "classic", "unlocked": "1",
                  "record": "card 7425743 granted at reader 1, 2016-04-05T17:45:20"}
        self.assertEqual({name: fields(frame)[name] for name in wanted}, wanted)

    def test_a_permission_is_read_in_the_layout_that_makes_sense(self):
        classic = self.decode(0x1107, "0100 f126fe01 2100 9f65 01 40e201")
        v80 = self.decode(0x109B, "0100 9c444801 0000 9fc7 01 40e201 01000000")
        self.assertEqual([(frame["from"], fields(frame)["card"], fields(frame)["last day"])
                          for frame in (classic, v80)],
                         [("host", "25409969", "2050-12-31"), ("host", "0021513372", "2099-12-31")])
        self.assertIn("taken as v80", v80["summary"])
        forced = self.decode(0x1107, "0100 f126fe01 2100 9f65 01 40e201", "--layout", "v80")
        self.assertEqual(fields(forced)["card"], "0033433329")

    def test_the_documents_task_is_at_seven_and_not_half_past_six(self):
        task = fields(self.decode(0x10F5, "000106000600987f9b1400"))
        self.assertEqual([task[name] for name in ("time", "target", "value")],
                         ["19:00", "first-card.1", "only"])

    def test_each_traced_frame_is_covered_and_its_sender_can_be_guessed(self):
        sim = simulator.start(self.addCleanup)
        for layout in ("classic", "v80"):
            board = sim.add("door", serial=21001, layout=layout)
            board.fill(70 if layout == "classic" else 2)
            log = "".join(
                harness.run("door", *command.split(), "--link", board.link, "--serial", 21001,
                            "--trace").stderr
                for command in ("records", "version", "network", "set-time", "open --door 1",
                                "set-mode --door 1 --delay 4", "profiles set 2", "profiles get 2",
                                "tasks clear --yes", "reset-alarm", "records delete --all --yes",
                                "permissions put --card 2115890 --door 1", "permissions list",
                                "permissions delete --card 2115890 --door 1"))
            frames = harness.run_json("decode", stdin=log)
            for frame in frames:
                self.assertEqual("".join(field["hex"] for field in frame["fields"]), frame["hex"])
            bare = "\n".join(line[2:] for line in log.splitlines() if line[0] in "<>")
            self.assertEqual(harness.run_json("decode", stdin=bare), frames)

    def test_a_bad_frame_says_why_and_shows_what_it_can(self):
        for cause, text in [("add up to 017E", OPEN.replace("7e010d", "7f010d")),
                            ("ends with 0D", OPEN[:-2] + "0a"), ("this has 20", OPEN[:40])]:
            with self.subTest(cause):
                frame, = harness.run_json("decode", text, status=1)
                self.assertIn(cause, frame["error"])
                self.assertEqual(fields(frame)["door"], "1")
        self.assertIn("starts with 7E",
                      harness.run("decode", "--family", "door", OPEN[2:], status=1).stdout)


class Pasting(harness.ProgramTest):
    def test_hex_in_any_spelling(self):
        pairs = spaced(OPEN).split()
        for words in ([OPEN.upper()], pairs, [", ".join("0x" + pair for pair in pairs)],
                      [":".join(pairs)]):
            self.assertEqual([frame["summary"] for frame in harness.run_json("decode", *words)],
                             ["open, board 12957; door 1"])

    def test_a_log_with_prose_noise_and_a_frame_over_two_lines(self):
        log = (f"Port 3 opened at 9600\n12:00:01 OUT: 0d 0d {spaced(OPEN)}\n"
               f"12:00:02 IN：{STATUS[:47]}\r\n    {STATUS[48:]}\n")
        self.assertEqual([frame["from"] for frame in harness.run_json("decode", stdin=log)],
                         ["host", "device"])

    def test_families_are_told_apart(self):
        sim = simulator.start(self.addCleanup)
        for family, words in [("tcc202", ["get-time", "--address", 1]), ("lanehub", ["open"]),
                              ("reader", ["reset"])]:
            with self.subTest(family):
                link = sim.add(family, link="pty").link
                log = harness.run(family, *words, "--link", link, "--trace").stderr
                frames = harness.run_json("decode", stdin=log + spaced(OPEN))
                self.assertEqual({frame["family"] for frame in frames[:-1]}, {family})
                self.assertEqual(frames[-1]["family"], "door")

    def test_what_is_no_frame(self):
        self.assertRefused(2, "found no frame", "decode", stdin="nothing here\n")
        self.assertRefused(2, "hex", "decode", "7e 9g")
