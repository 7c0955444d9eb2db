"""A web server and a mail server on loopback, which keep what they are sent."""

import email
import email.policy
import json
import socket
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

HOST, SECRET = "127.0.0.1", "s3cretXq7w"


@contextmanager
def web_server():
    """Its URL has the secret as a password and as a token in the path."""
    web = SimpleNamespace(received=[], status=200)

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            sent = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            if web.status == 200:
                web.received.append(sent)
            self.send_response(web.status)
            self.end_headers()
            self.wfile.write(self.path.encode())

        def log_message(self, *_):
            pass

    def taken():
        bodies = [sent["message"] for sent in web.received]
        web.received.clear()
        return bodies

    with ThreadingHTTPServer((HOST, 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        web.url, web.taken = f"json://user:{SECRET}@{HOST}:{server.server_port}/{SECRET}", taken
        try:
            yield web
        finally:
            server.shutdown()


@contextmanager
def mail_server():
    """It asks for the secret as a password."""
    mail = SimpleNamespace(received=[])

    class Handler:
        async def handle_DATA(self, server, session, envelope):
            letter = email.message_from_bytes(envelope.content, policy=email.policy.default)
            mail.received.append(letter)
            return "250 OK"

    def authenticate(server, session, envelope, mechanism, given):
        return AuthResult(success=given.password == SECRET.encode(), handled=False)

    with socket.create_server((HOST, 0)) as probe:
        port = probe.getsockname()[1]
    controller = Controller(
        Handler(), HOST, port, authenticator=authenticate, auth_require_tls=False, ready_timeout=60
    )
    controller.start()
    mail.url = f"mailto://user:{SECRET}@{HOST}:{port}?from=a@example.com&to=b@example.com"
    try:
        yield mail
    finally:
        controller.stop()
