"""A device made of literal bytes, for checking a client against the vendor's own examples."""

import socket
import threading

import harness


class Scripted:
    """Takes one TCP connection. It says `first`, then answers each request with the next reply."""

    def __init__(self, *replies, first=""):
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.listener.settimeout(harness.PATIENCE)
        self.link = f"tcp://127.0.0.1:{self.listener.getsockname()[1]}"
        self.received = b""
        self.thread = threading.Thread(target=self.serve, args=(first, list(replies)), daemon=True)
        self.thread.start()

    def serve(self, first, replies):
        with self.listener, self.listener.accept()[0] as connection:
            connection.sendall(bytes.fromhex(first))
            try:
                while data := connection.recv(4096):
                    self.received += data
                    if replies:
                        connection.sendall(bytes.fromhex(replies.pop(0)))
            except ConnectionError:
                pass

    def heard(self):
        """All that the host sent, once it has hung up."""
        self.thread.join(harness.PATIENCE)
        return self.received.hex(" ").upper()
