"""Runs a whole site under faults, and judges it by the simulators' own accounts."""

import argparse
import contextlib
import json
import pathlib
import shutil
import sys
import threading
import time

from cars import Cars
from desk import Desk
from doors import Doors, Office
from havoc import Havoc
from plates import Plates
from world import Part, World


def settle_and_judge(world: World, parts: list[Part]) -> None:
    for step in [part.settle for part in parts] + [part.judge for part in parts]:
        try:
            step()
        except AssertionError as error:
            world.expect(False, "never came to rest", error)


def soak(world: World, kills: int, steady_seconds: float) -> None:
    doors, cars = Doors(world), Cars(world)
    people = [doors, Office(world, doors.boards), cars, cars.booth, Plates(world), Desk(world)]
    world.server.wait_in_step()
    havoc = Havoc(world, kills, steady_seconds)
    stop = threading.Event()
    threads = [threading.Thread(target=part.run, args=(world, stop), daemon=True)
               for part in people]
    for thread in threads:
        thread.start()
    try:
        while not havoc.is_over() and not world.faults:
            havoc.act()
            time.sleep(havoc.pause)
    finally:
        stop.set()
    havoc.settle()
    for thread in threads:
        thread.join()
    havoc.judge()
    settle_and_judge(world, people)


def keep_evidence(world: World, folder: pathlib.Path) -> None:
    shutil.copytree(world.server.log_path.parent, folder, dirs_exist_ok=True)
    for device in world.devices:
        lines = (json.dumps(entry) + "\n" for entry in device.account())
        (folder / f"{device.name}.jsonl").write_text("".join(lines))


def main() -> int:
    parser = argparse.ArgumentParser(prog="soak", description=__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--kills", type=int, default=200, help="how often to kill the server")
    parser.add_argument("--steady", type=float, default=180, metavar="SECONDS",
                        help="how long it then runs unkilled, with its memory watched")
    parser.add_argument("--keep", type=pathlib.Path, metavar="DIR",
                        help="copy the site, its log and the accounts here if the run fails")
    options = parser.parse_args()
    began = time.monotonic()
    with contextlib.ExitStack() as stack:
        world = World(options.seed, stack.callback)
        soak(world, options.kills, options.steady)
        world.server.stop()
        if world.faults and options.keep:
            keep_evidence(world, options.keep)
    for what, count in sorted(world.counts.items()):
        print(f"{count:9,}  {what}")
    for fault in world.faults[:20]:
        print("FAILED", fault)
    print(f"seed {options.seed}: {len(world.faults)} faults in {time.monotonic() - began:.0f} s")
    return 1 if world.faults else 0


if __name__ == "__main__":
    sys.exit(main())
