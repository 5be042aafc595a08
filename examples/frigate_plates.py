#!/usr/bin/python3
"""Feeds the plates that Frigate reads to Gatehouse's lanes.

    mosquitto_sub -h BROKER -R -t frigate/tracked_object_update |
        GATEHOUSE_TOKEN=... frigate_plates.py http://127.0.0.1:8080 'gate_cam=North in'

Each line of input is one of Frigate's messages. The token needs the role of a guard.
"""

import argparse
import dataclasses
import json
import os
import sys
import time
import urllib.error
import urllib.parse
import urllib.request

CARS_REMEMBERED = 1000
PATIENCE_SECONDS = 10


@dataclasses.dataclass(frozen=True)
class Read:
    car: str  # Frigate's id for the object that it tracks.
    camera: str
    plate: str
    score: float
    time: float


def parse(line: bytes) -> Read | None:
    """None for what is no plate: the topic also carries faces and descriptions."""
    try:
        message = json.loads(line)
        if message["type"] != "lpr" or not isinstance(message["plate"], str):
            return None
        return Read(str(message["id"]), str(message["camera"]), message["plate"],
                    float(message["score"]), float(message["timestamp"]))
    except (ValueError, KeyError, TypeError):
        return None


def tell_lane(server: str, token: str, lane: str, read: Read) -> bool:
    request = urllib.request.Request(
        f"{server.rstrip('/')}/api/v1/lanes/{urllib.parse.quote(lane, safe='')}/plate",
        json.dumps({"plate": read.plate, "confidence": round(100 * read.score)}).encode(),
        {"Authorization": f"Bearer {token}", "Content-Type": "application/json"})
    try:
        urllib.request.urlopen(request, timeout=PATIENCE_SECONDS).close()
    except urllib.error.HTTPError as refusal:
        print(f"{lane}: {refusal.read().decode(errors='replace').strip()}", file=sys.stderr)
        return False
    except OSError as fault:
        print(f"{lane}: {fault}", file=sys.stderr)
        return False
    print(f"{lane}: {read.plate}", flush=True)
    return True


def camera_and_lane(text: str) -> tuple[str, str]:
    camera, _, lane = text.partition("=")
    if not camera or not lane:
        raise argparse.ArgumentTypeError("give CAMERA=LANE")
    return camera, lane


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("server", help="Gatehouse's URL")
    parser.add_argument("lanes", nargs="+", type=camera_and_lane, metavar="CAMERA=LANE")
    parser.add_argument("--least-score", type=float, default=0.9)
    parser.add_argument("--oldest", type=float, default=5, metavar="SECONDS",
                        help="drop an older read, since another car may stand there by now")
    options = parser.parse_args()
    token = os.environ.get("GATEHOUSE_TOKEN") or parser.error("set GATEHOUSE_TOKEN")
    lanes: dict[str, str] = dict(options.lanes)

    # Frigate goes on refining a plate while the car is in view, and a lane wants one read a car.
    told: list[str] = []
    for read in filter(None, map(parse, sys.stdin.buffer)):
        if read.camera not in lanes or read.car in told:
            continue
        if not options.least_score <= read.score <= 1:
            continue
        age = time.time() - read.time
        if abs(age) > options.oldest:
            print(f"dropped a read that is {age:.0f} s old: check both clocks", file=sys.stderr)
        elif tell_lane(options.server, token, lanes[read.camera], read):
            told = [*told[-CARS_REMEMBERED:], read.car]


if __name__ == "__main__":
    main()
