"""A client of a server's TCP port, as a browser or an integration is."""

import contextlib
import http.client
import json
import urllib.parse

import harness


class Client:
    """Keeps the cookie and the CSRF token of its login, or sends an API token."""

    def __init__(self, server, token=None, tls=None):
        self.server = server
        self.tls = tls
        self.headers = {"Authorization": "Bearer " + token} if token else {}
        self.reply = None

    def connect(self):
        address = urllib.parse.urlsplit(self.server.url).netloc
        if self.tls:
            return http.client.HTTPSConnection(address, timeout=harness.PATIENCE, context=self.tls)
        return http.client.HTTPConnection(address, timeout=harness.PATIENCE)

    def request(self, method, path, body=None, headers=None):
        """Returns (status, JSON). The whole reply stays in `reply`."""
        with contextlib.closing(self.connect()) as connection:
            connection.request(method, "/api/v1" + path, None if body is None else json.dumps(body),
                               {**self.headers, **(headers or {})})
            self.reply = connection.getresponse()
            return self.reply.status, json.loads(self.reply.read())

    def status(self, method, path, body=None, headers=None):
        return self.request(method, path, body, headers)[0]

    def log_in(self, **fields):
        status, answer = self.request("POST", "/login", fields)
        if status == 200:
            cookie = self.reply.getheader("Set-Cookie").split(";")[0]
            self.headers = {"Cookie": cookie, "X-CSRF-Token": answer["csrf"]}
        return status, answer


class Stream:
    """GET /events/stream on a connection. Once this is made, no later event is missed."""

    def __init__(self, connection, headers=None, query=""):
        self.connection = connection
        connection.request("GET", "/api/v1/events/stream" + query, headers=headers or {})
        self.reply = connection.getresponse()

    def next(self):
        """The next (id, event); or None, when the stream has ended."""
        fields = {}
        with contextlib.suppress(http.client.IncompleteRead):  # A server that stops may cut it.
            for line in self.reply:
                name, _, value = line.decode().rstrip("\n").partition(": ")
                fields[name] = value
                if line == b"\n" and "data" in fields:
                    return int(fields["id"]), json.loads(fields["data"])
        return None

    def close(self):
        self.reply.close()
        self.connection.close()
