"""A DNS server on loopback that gives the same addresses for any name, as Compose or Kubernetes does for replicas."""

import socket
import socketserver
import struct
import threading
from contextlib import contextmanager

_ANSWER_FLAGS, _TYPE_A, _CLASS_INTERNET, _POINTER_TO_QUESTION = 0x8580, 1, 1, 0xC00C


def _answer(query, hosts):
    question = query[12 : query.index(0, 12) + 5]
    (asked_type,) = struct.unpack("!H", question[-4:-2])
    head = struct.pack("!HHHIH", _POINTER_TO_QUESTION, _TYPE_A, _CLASS_INTERNET, 1, 4)
    records = [head + socket.inet_aton(host) for host in hosts if asked_type == _TYPE_A]
    return query[:2] + struct.pack("!5H", _ANSWER_FLAGS, 1, len(records), 0, 0) + question + b"".join(records)


@contextmanager
def running_name_server(hosts):
    """Yields its address. The list `hosts` may change while it runs."""

    class Handler(socketserver.BaseRequestHandler):
        def handle(self):
            query, connection = self.request
            connection.sendto(_answer(query, hosts), self.client_address)

    with socketserver.UDPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.05]).start()
        try:
            yield "{}:{}".format(*server.server_address)
        finally:
            server.shutdown()
