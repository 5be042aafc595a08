"""Requests as each make of camera sends them, written without the program's help."""

import base64
import contextlib
import datetime
import http.client
import itertools
import json
import time
import urllib.parse

import harness

MODELS = ("vzenith", "qianyi", "huaxia", "hikvision")
PASSWORD = "sample-heartbeat-password"
NUMBERS = itertools.count(1)


def jpeg(filling=b"sample"):
    """It has a JPEG's first and last bytes."""
    return b"\xff\xd8\xff\xe0\x00\x10JFIF\x00" + filling + b"\xff\xd9"


def multipart(parts):
    body = b"".join(b'--edge\r\nContent-Disposition: form-data; name="%s"\r\n\r\n%s\r\n'
                    % (name.encode(), content) for name, content in parts.items())
    return "multipart/form-data; boundary=edge", body + b"--edge--\r\n"


def as_json(value):
    return "application/json", json.dumps(value, ensure_ascii=False).encode()


def form(**fields):
    return "application/x-www-form-urlencoded", urllib.parse.urlencode(fields).encode()


def alert(kind, more=""):
    return (f'<EventNotificationAlert xmlns="urn:sample"><eventType>{kind}</eventType>{more}'
            "</EventNotificationAlert>").encode()


def read(model, plate, stored=False, at=None, picture=jpeg(), **more):
    """The type and body of a new read. `more` is further fields, in the make's own words."""
    number, at = next(NUMBERS), int(at or time.time())
    if model == "hikvision":
        moment = datetime.datetime.fromtimestamp(at, datetime.timezone.utc).isoformat()
        fields = "".join(f"<{name}>{value}</{name}>"
                         for name, value in {"licensePlate": plate, **more}.items())
        return multipart({
            "anpr.xml": alert("ANPR", f"<dateTime>{moment}</dateTime><UUID>{number}</UUID>"
                              f"<ANPR>{fields}</ANPR><isDataRetransmission>{json.dumps(stored)}"
                              "</isDataRetransmission>"),
            "detectionPicture.jpg": picture})
    encoded = base64.b64encode(picture).decode()
    if model == "huaxia":
        return form(type="offline" if stored else "online", plate_num=plate, start_time=at,
                    picture=encoded.translate(str.maketrans("+/=", "-_.")), **more)
    result = {"license": plate, "colorType": 1, "triggerType": 8, "isoffline": int(stored),
              "timeStamp": {"Timeval": {"sec": at, "usec": number}}, "imageFile": encoded,
              **({"plateid": number} if model == "vzenith" else {}), **more}
    return as_json({"AlarmInfoPlate": {"result": {"PlateResult": result}}})


def heartbeat(model):
    return {
        "vzenith": multipart({"user_name": b"admin", "pass_wd": PASSWORD.encode(),
                              "serialno": b"1"}),
        "qianyi": as_json({"heartbeat": {"countid": 1}}),
        "huaxia": form(type="heartbeat", passwd=PASSWORD),
        "hikvision": ("text/xml", alert("heartBeat")),
    }[model]


def begin(url, push, method="POST", source=None):
    """Sends a request, and returns the connection on which its reply will come."""
    parts = urllib.parse.urlsplit(url)
    connection = http.client.HTTPConnection(parts.netloc, timeout=harness.PATIENCE,
                                            source_address=source and (source, 0))
    connection.request(method, parts.path, push[1], {"Content-Type": push[0]})
    return connection


def finish(connection):
    with contextlib.closing(connection):
        reply = connection.getresponse()
        return reply.status, reply.read()


def send(url, push, **options):
    """The reply's status and body."""
    return finish(begin(url, push, **options))


def opens(reply):
    """Whether a camera would raise its barrier for this reply, which must be a success."""
    status, body = reply
    assert status == 200, reply
    return b'"ok"' in body or b"gpio_data" in body
