"""Where a server is, and how to be let in."""

import ipaddress
import re
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field
from pathlib import Path

from hullfatigue.errors import InvalidInputError

DEFAULT_TIMEOUT_S = 300

_ADDRESS = re.compile(r"unix:.+|(dns:///)?(?P<host>\[[\w:.%]+\]|[\w.-]+):(?P<port>\d{1,5})")


@dataclass(frozen=True)
class Connection:
    """For a client. An address alone stands for a Connection with these defaults."""

    address: str | Sequence[str]
    """HOST:PORT or unix:PATH. Several replicas, as a list or with commas between them, take the calls in turn."""
    _: KW_ONLY
    token: str | None = field(default=None, repr=False)
    """A bearer token. It goes beyond this machine in plaintext only if `tls` is False."""
    tls: bool | None = None
    """By default, TLS is used if any of the next four is given."""
    server_ca: str | Path | None = None
    """A PEM file of the authorities to trust, in place of the public ones."""
    client_cert: str | Path | None = None
    """A PEM file of the certificate to show to the server."""
    client_key: str | Path | None = None
    """A PEM file of that certificate's private key."""
    server_name: str | None = None
    """The name on the server's certificate, where it is not the address's host."""
    retry_s: float = 5
    """For how long a call is tried again while no server is available."""
    proxy: bool | None = None
    """Whether to go through the proxy that `https_proxy` or `http_proxy` names. By default, yes, unless it would see
    the token in plaintext. A call to this machine never does."""

    def __post_init__(self) -> None:
        for address in self.addresses or [""]:
            match = _ADDRESS.fullmatch(address)
            if not match or not 0 < int(match["port"] or 1) < 2**16:
                raise InvalidInputError("address", f"is {address!r}; give HOST:PORT or unix:PATH")
        if (self.client_cert is None) != (self.client_key is None):
            raise InvalidInputError("client_cert", "goes with client_key; give both or neither")
        if self.tls is False and self.uses_tls:
            raise InvalidInputError("tls", "is off, but a certificate or a server name is given")
        if not self.retry_s >= 0:
            raise InvalidInputError("retry_s", f"is {self.retry_s}; it must be zero or more")
        if self.token is not None:
            if not re.fullmatch(r"[!-~]+", self.token):
                raise InvalidInputError("token", "must be one or more ASCII characters, without spaces or line ends")
            if self.tls is None and not self.uses_tls and not all(map(_is_local, self.addresses)):
                raise InvalidInputError("token", "would cross the network in plaintext; turn tls on, or expressly off")

    @property
    def addresses(self) -> list[str]:
        listed = self.address.split(",") if isinstance(self.address, str) else self.address
        return [address.strip() for address in listed]

    @property
    def uses_tls(self) -> bool:
        return bool(self.tls or self.server_ca or self.client_cert or self.server_name)

    def may_use_proxy(self, address: str) -> bool:
        is_safe = self.token is None or self.uses_tls
        return not _is_local(address) and (is_safe if self.proxy is None else self.proxy)


def connection_to(address: str | Sequence[str] | Connection | None, threads: int | None) -> Connection | None:
    if threads is not None and (address is not None or threads < 1):
        raise InvalidInputError("threads", f"is {threads}; give one or more, and only to an embedded client")
    return address if address is None or isinstance(address, Connection) else Connection(address)


def _is_local(address: str) -> bool:
    host = address.removeprefix("dns:///").rpartition(":")[0].strip("[]").lower()
    try:
        ip = ipaddress.ip_address(host.removeprefix("::ffff:"))
    except ValueError:
        return host.removesuffix(".") == "localhost" or address.startswith("unix:")
    return ip.is_loopback or ip.is_unspecified


def read_file(path: str | Path, setting: str) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InvalidInputError(setting, f"cannot read {path}: {error.strerror}") from None
