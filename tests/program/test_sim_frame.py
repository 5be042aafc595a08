"""The simulator's ports, faults and controls, seen by a host that shares no code with it."""

import json
import os
import resource
import select
import signal
import socket
import subprocess

import harness
import simulator
from simulator import door_frame as frame

THREADED = True


def echoed(serial, number):
    """A request that a board answers with the same bytes: a door's mode and delay."""
    return frame(serial, 0x108F, bytes([1, 3, number]))


class Host:
    def __init__(self, test, link):
        if "://" in link:
            kind = socket.SOCK_DGRAM if link.startswith("udp") else socket.SOCK_STREAM
            with socket.socket(type=kind) as connection:
                connection.connect(("127.0.0.1", int(link.rpartition(":")[2])))
                self.fd = connection.detach()
        else:
            self.fd = os.open(link, os.O_RDWR | os.O_NOCTTY)
        test.addCleanup(os.close, self.fd)

    def send(self, *frames):
        for one in frames:
            os.write(self.fd, one)

    def receive(self, size=34):
        got = b""
        while len(got) < size:
            assert select.select([self.fd], [], [], harness.PATIENCE)[0], "no reply"
            more = os.read(self.fd, size - len(got))
            assert more, "the link closed"
            got += more
        return got

    def ask(self, request):
        self.send(request)
        return self.receive()


class Lines(harness.ProgramTest):
    @classmethod
    def setUpClass(cls):
        cls.sim = simulator.start(cls.addClassCleanup)

    def board(self, link="udp", **options):
        board = self.sim.add("door", serial=60001, link=link, **options)
        return board, Host(self, board.link)

    def test_every_kind_of_link_answers_and_is_counted(self):
        for link in ("udp", "tcp", "pty"):
            with self.subTest(link):
                board, host = self.board(link)
                self.assertEqual(host.ask(echoed(60001, 5)), echoed(60001, 5))
                counts = {"frames_in": 1, "frames_out": 1, "bytes_in": 34, "bytes_out": 34}
                self.assertEqual(board.stats()["line"], counts)

    def test_a_bus_finds_each_board_among_noise(self):
        first, host = self.board("pty")
        second = self.sim.add("door", serial=21002, bus=first)
        request = echoed(21002, 7)
        host.send(b"\r\r\x7e\x01", echoed(41003, 1), request[:9], request[9:])
        self.assertEqual(host.receive(), request)
        self.assertEqual((first.stats()["frames_in"], second.stats()["frames_in"]), (0, 1))
        with self.assertRaisesRegex(simulator.Refused, "has serial 21002 already"):
            self.sim.add("door", serial=21002, bus=first)

    def test_an_echo_comes_before_the_reply(self):
        _, host = self.board("pty", echo=True)
        request = frame(60001, 0x109D, b"\x01")
        self.assertEqual(host.ask(request), request)
        self.assertEqual(host.receive(), frame(60001, 0x109D))

    def test_a_paced_line_is_busy_for_the_time_of_its_bytes(self):
        board, host = self.board("pty", baud=9600)
        host.ask(echoed(60001, 1))
        self.assertAlmostEqual(board.stats()["line_busy_us"], 68 * 10 / 9600 * 1e6, delta=40)

    def test_a_link_comes_back_at_the_same_address(self):
        for link in ("tcp", "pty"):
            board, _ = self.board(link)
            board.unplug()
            with self.assertRaises(OSError):
                Host(self, board.link)
            board.plug()
            self.assertEqual(Host(self, board.link).ask(echoed(60001, 2)), echoed(60001, 2))

    def test_the_chosen_reply_is_lost_after_the_board_has_acted(self):
        board, host = self.board()
        board.lose(2, match="8F10")
        host.send(echoed(60001, 1), frame(60001, 0x109D), echoed(60001, 2), frame(60001, 0x109D))
        self.assertEqual([host.receive() for _ in range(3)],
                         [echoed(60001, 1), frame(60001, 0x109D), frame(60001, 0x109D)])
        self.assertEqual(board.param(0x12)["value"], 2)

    def test_a_lost_request_does_nothing(self):
        board, host = self.board()
        board.lose(what="request")
        host.send(echoed(60001, 1))
        self.assertEqual(host.ask(frame(60001, 0x109D)), frame(60001, 0x109D))
        self.assertEqual(board.param(0x12)["value"], 30)

    def test_replies_come_late_twice_or_damaged(self):
        board, host = self.board()
        board.faults(double=100)
        self.assertEqual([host.ask(echoed(60001, 1)), host.receive()], [echoed(60001, 1)] * 2)
        board.faults(corrupt=100)
        wrong = int.from_bytes(host.ask(echoed(60001, 2))) ^ int.from_bytes(echoed(60001, 2))
        self.assertEqual(wrong.bit_count(), 1)
        board.faults(delay=100, delay_ms=600000)
        host.send(echoed(60001, 3))
        harness.wait_for(lambda: board.stats()["delayed"] == 1)
        board.faults()
        self.assertEqual(host.ask(echoed(60001, 4)), echoed(60001, 4))

    def test_a_seed_decides_the_faults(self):
        def survivors(seed):
            board = simulator.start(self.addCleanup, seed=seed).add("door", link="none")
            board.faults(drop=50)
            return [len(board.hear(echoed(board.serial, 1))["replies"]) for _ in range(40)]
        self.assertEqual(survivors(5), survivors(5))
        self.assertNotEqual(survivors(5), survivors(6))

    def test_a_board_without_power_is_silent_and_its_clock_runs_on(self):
        board, _ = self.board()
        board.clock("2027-01-04T23:59:30", frozen=True)
        board.power(False)
        self.assertEqual(board.hear(echoed(60001, 1))["replies"], [])
        with self.assertRaisesRegex(simulator.Refused, "has no power"):
            board.swipe(25409969)
        self.assertEqual(board.advance(45)["clock"], "2027-01-05T00:00:15")
        board.power(True)
        self.assertEqual([entry["what"] for entry in board.account()], ["power_off", "power_on"])

    def test_a_bad_command_names_its_fault(self):
        board, _ = self.board()
        for cause, words in [("no command", [board, "dance"]),
                             ("card is missing", [board, "swipe"]),
                             ("from 1 to 4", [board, "swipe", 25409969, 5]),
                             ('takes no "colour"', [board, "swipe", "colour=red"]),
                             ("is taken", ["add", "door", "name=" + board.name]),
                             ("cannot answer on", ["add", "door", "link=" + board.link])]:
            with self.subTest(cause), self.assertRaisesRegex(simulator.Refused, cause):
                self.sim.do(*words)


class CommandLine(harness.ProgramTest):
    def test_commands_are_typed_on_standard_input(self):
        done = harness.run("sim", "door", "--serial", 21001, "--serial", 41002, "--link", "pty",
                           stdin="swipe 25409969\ndoor2 swipe 25409969 reader=4\nhelp\nquit\n")
        self.assertIn('say which device, as in "door1 swipe"', done.stderr)
        self.assertRegex(done.stdout, "door2 .* record .*kind=denied card=25409969 reader=4 door=4")
        self.assertIn("Cut or restore the power.", done.stdout)

    def test_a_pty_never_replaces_a_file(self):
        path = harness.scratch(self.addCleanup) / "notes"
        path.write_text("mine")
        self.assertRefused(1, "File exists", "sim", "door", "--link", path)
        self.assertEqual(path.read_text(), "mine")

    def test_a_script_names_its_faulty_line(self):
        script = harness.scratch(self.addCleanup) / "site.sim"
        script.write_text("# A comment\nadd door\nadd window\n")
        self.assertRefused(2, "site.sim:3: say which kind", "sim", "run", "--script", script)

    def test_a_thousand_boards_answer_and_leave_nothing_behind(self):
        control = harness.scratch(self.addCleanup) / "sim.sock"
        hard = resource.getrlimit(resource.RLIMIT_NOFILE)[1]
        with subprocess.Popen(
                [harness.PROGRAM, "sim", "door", "--serial", "60001", "--count", "1000", "--json",
                 "--quiet", "--control", control], stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_NOFILE, (256, hard))) as sim:
            try:
                last = json.loads(sim.stdout.readline())["items"][-1]
                self.assertEqual(Host(self, last["link"]).ask(echoed(61000, 1)), echoed(61000, 1))
                stats = harness.run_json("sim", "send", "--control", control, last["name"], "stats")
                self.assertEqual(stats[0]["frames_out"], 1)
            finally:
                sim.send_signal(signal.SIGINT)
        self.assertEqual(sim.returncode, 0)
        self.assertFalse(control.exists())
        self.assertRefused(3, "no simulator answers", "sim", "send", "--control", control, "list")
