"""A short run of the soak in tests/soak, which `make soak` runs at full length."""

import os
import subprocess
import sys

import harness


class Soak(harness.ProgramTest):
    def test_a_short_run_finds_no_fault(self):
        done = subprocess.run(
            [sys.executable, "-B", harness.ROOT / "tests/soak", "--kills", "8", "--steady", "6"],
            capture_output=True, encoding="utf-8",
            env={**os.environ, "PYTHONPATH": str(harness.ROOT / "tests/program")})
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
