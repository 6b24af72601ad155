"""Addresses to listen on: HOST:PORT or unix:PATH."""

import errno
import ipaddress
import re
import socket
from pathlib import Path
from typing import Any

import grpc

from hullfatigue_server.service.settings import SettingError


class Address:
    """One that is free. gRPC would take over a Unix socket in use, and be content with some of a name's addresses."""

    def __init__(self, text: str, setting: str) -> None:
        self.text = text
        self._setting = setting
        self.places: list[tuple[socket.AddressFamily, Any]]
        match = re.fullmatch(r"unix:(?://(?=/))?(?P<path>.+)|(?P<host>\[.+\]|[^:]+):(?P<port>\d{1,5})", text)
        if not match or int(match["port"] or 0) >= 2**16:
            raise SettingError(setting, f"is {text!r}; give HOST:PORT or unix:PATH")
        self.path: str | None = match["path"]
        try:
            if self.path:
                self.places = [(socket.AF_UNIX, self.path)]
                _clear_stale_socket(Path(self.path))
            else:
                found = socket.getaddrinfo(match["host"].strip("[]"), match["port"], type=socket.SOCK_STREAM)
                self.places = [(family, place) for family, *_, place in found]
                _require_free(self.places)
        except (OSError, UnicodeError) as error:
            raise self.unusable(getattr(error, "strerror", None) or str(error)) from None

    def unusable(self, reason: str) -> SettingError:
        return SettingError(self._setting, f"cannot listen on {self.text}: {reason}")

    @property
    def is_local(self) -> bool:
        return bool(self.path) or all(ipaddress.ip_address(place[0]).is_loopback for _, place in self.places)

    def with_port(self, port: int) -> str:
        return self.text if self.path else f"{self.text.rpartition(':')[0]}:{port}"

    def bind(self, server: grpc.Server, credentials: grpc.ServerCredentials | None = None) -> str:
        """Returns the address, with the port that was chosen for port 0."""
        try:
            if credentials is None:
                return self.with_port(server.add_insecure_port(self.text))
            return self.with_port(server.add_secure_port(self.text, credentials))
        except RuntimeError:
            raise self.unusable("is it an address of this machine, and free?") from None


def _require_free(places: list[tuple[socket.AddressFamily, Any]]) -> None:
    for family, place in places:
        try:
            socket.create_server(place, family=family).close()
        except OSError as error:
            if error.errno == errno.EADDRINUSE:
                raise OSError("the port is in use") from None


def _clear_stale_socket(path: Path) -> None:
    if path.is_socket():
        with socket.socket(socket.AF_UNIX) as probe:
            probe.settimeout(1)
            if probe.connect_ex(str(path)) != errno.ECONNREFUSED:
                raise OSError("the socket is in use")
        path.unlink()
    elif path.exists():
        raise OSError("a file is in the way")
