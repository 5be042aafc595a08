"""Notes the columns of each export of a released program, for test_released.py.

    GATEHOUSE=RELEASE/build/gatehouse PYTHONPATH=tests/program python3 make_headings.py 11

It opens the site that make_site.py made, and writes format-N.headings.json.
"""

import contextlib
import datetime
import gzip
import json
import pathlib
import re
import sys

import harness

HERE = pathlib.Path(__file__).parent


def lists_to_ask(server, made):
    """Each list that has an export, with samples for what its path and query need."""
    month = made["time"][:7]
    first = {kind: made["answers"]["/" + kind]["items"][0]
             for kind in ("cards", "people", "wallets", "shifts", "lots", "lanes", "stays")}
    board = next(d for d in made["answers"]["/devices"]["items"] if d["kind"] == "door")
    samples = {"card": first["wallets"]["card"], "person": first["people"]["id"], "door": "Lab",
               "device": board["name"], "lot": first["lots"]["name"], "month": month,
               "lane": first["lanes"]["name"], "from": month + "-01", "to": made["time"][:10],
               "day": made["time"][:10], "date": made["time"][:10], "id": 1}
    for path, methods in server.get("/openapi.json")["paths"].items():
        fields = methods.get("get", {}).get("parameters", [])
        if not any(field["name"] == "format" for field in fields):
            continue
        query = "".join(f"{field['name']}={samples[field['name']]}&" for field in fields
                        if field["in"] == "query" and field.get("required"))
        path = re.sub(r"{(\w+)}", lambda name: harness.quote(str(samples[name[1]])), path)
        yield f"{path.removeprefix('/api/v1')}?{query}format=csv"


def main():
    name = f"format-{sys.argv[1]}"
    made = json.loads(gzip.decompress((HERE / f"{name}.json.gz").read_bytes()))
    with contextlib.ExitStack() as stack:
        folder = harness.scratch(stack.callback)
        (folder / "site").mkdir(mode=0o700)
        database = gzip.decompress((HERE / f"{name}.db.gz").read_bytes())
        (folder / "site/gatehouse.db").write_bytes(database)
        clock = harness.Clock(folder)
        clock.set(datetime.datetime.fromisoformat(made["time"]) + datetime.timedelta(seconds=5))
        server = harness.Server(folder, zone=None, env=clock.env)
        stack.callback(server.stop)
        headings = {}
        for path in lists_to_ask(server, made):
            status, body = server.request("GET", path)
            if status == 200:
                headings[path] = body.decode("utf-8-sig").splitlines()[0]
            else:
                print(f"left out {path}: {body}")
    (HERE / f"{name}.headings.json").write_text(json.dumps(headings, indent=1) + "\n")


if __name__ == "__main__":
    main()
