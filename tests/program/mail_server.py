"""A real SMTP server on loopback: Debian's aiosmtpd, which only the system's Python can import."""

import asyncio
import email
import email.policy
import json
import logging
import ssl
import subprocess
import sys
import threading
import warnings

USER, PASSWORD = "alarms", "sample mail password"
SCAN_SECONDS = 16  # Just longer than a robot or a webhook may take.


class MailServer:
    """`ports` has one for each kind of security. The two that encrypt require a login."""

    def __init__(self, add_cleanup, keys):
        self.process = subprocess.Popen(["/usr/bin/python3", "-B", __file__, *keys],
                                        stdout=subprocess.PIPE, encoding="utf-8")
        self.reader = threading.Thread(target=self.read)
        self.ports, self.taken = json.loads(self.process.stdout.readline()), []
        self.reader.start()
        add_cleanup(self.stop)

    def stop(self):
        self.process.kill()
        self.reader.join()
        self.process.communicate()

    def read(self):
        for line in self.process.stdout:
            mail = json.loads(line)
            mail["message"] = email.message_from_string(mail["raw"], policy=email.policy.default)
            self.taken.append(mail)


class Handler:
    async def handle_RCPT(self, server, session, envelope, address, options):
        if address.startswith("gone@"):
            return "550 5.1.1 No such mailbox"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):
        print(json.dumps({"to": envelope.rcpt_tos, "raw": envelope.content.decode("ascii"),
                          "logged_in": bool(session.authenticated)}), flush=True)
        if "slow@example.com" in envelope.rcpt_tos:
            await asyncio.sleep(SCAN_SECONDS)
        return "250 OK"


async def serve(certificate, key):
    from aiosmtpd.smtp import SMTP, AuthResult

    def check(server, session, envelope, mechanism, login):
        password = login.password.decode()
        if (login.login.decode(), password) == (USER, PASSWORD):
            return AuthResult(success=True)
        return AuthResult(success=False, handled=False, message=f"535 5.7.8 {password} is wrong")

    logging.disable()
    warnings.simplefilter("ignore")
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(certificate, key)
    login = {"authenticator": check, "auth_required": True}
    kinds = {"none": {},
             "starttls": {**login, "tls_context": context, "require_starttls": True},
             "tls": {**login, "auth_require_tls": False}}
    ports = {}
    for kind, options in kinds.items():
        listener = await asyncio.get_running_loop().create_server(
            lambda options=options: SMTP(Handler(), hostname="localhost", **options),
            "127.0.0.1", 0, ssl=context if kind == "tls" else None)
        ports[kind] = listener.sockets[0].getsockname()[1]
    print(json.dumps(ports), flush=True)
    await asyncio.Event().wait()


if __name__ == "__main__":
    asyncio.run(serve(*sys.argv[1:]))
