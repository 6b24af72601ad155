"""gRPC channels to a server. This needs neither NumPy nor protobuf, so that a health check starts quickly."""

import ssl
from typing import Any

import grpc

from hullfatigue.connection import Connection, read_file
from hullfatigue.errors import InvalidInputError

HEALTH_CHECK = "/grpc.health.v1.Health/Check"

# The serialized HealthCheckResponse of each status.
_HEALTH_STATUSES = {b"\x08\x01": "SERVING", b"\x08\x02": "NOT_SERVING"}

_OPTIONS: list[tuple[str, int | str]] = [
    ("grpc.max_receive_message_length", -1),
    ("grpc.enable_channelz", 0),
    # For a name with several addresses.
    ("grpc.lb_policy_name", "round_robin"),
    # gRPC's own retries stop after five attempts, and give up on a large request. See retries.py.
    ("grpc.enable_retries", 0),
    # A restarted server is found within a second, and a host that is gone costs one call three.
    ("grpc.initial_reconnect_backoff_ms", 100),
    ("grpc.max_reconnect_backoff_ms", 1000),
    ("grpc.min_reconnect_backoff_ms", 3000),
    ("grpc.dns_min_time_between_resolutions_ms", 1000),
    # Otherwise a new client would inherit an older one's wait to reconnect.
    ("grpc.use_local_subchannel_pool", 1),
    # Notices a dead peer during a long call. Stock gRPC servers and proxies tolerate no faster pings.
    ("grpc.keepalive_time_ms", 300_000),
]


def open_channel(connection: Connection, address: str) -> Any:
    options = [*_OPTIONS, ("grpc.enable_http_proxy", int(connection.may_use_proxy(address)))]
    if not connection.uses_tls:
        return grpc.insecure_channel(address, options)
    pems = [_read_pem(connection, name) for name in ("server_ca", "client_key", "client_cert")]
    if connection.client_cert:
        try:  # gRPC would only say that no server answers
            ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_cert_chain(connection.client_cert, connection.client_key, "")
        except ssl.SSLError:
            problem = f"{connection.client_key} is not the unencrypted key of {connection.client_cert}"
            raise InvalidInputError("client_key", problem) from None
    name = [("grpc.ssl_target_name_override", connection.server_name)] if connection.server_name else []
    return grpc.secure_channel(address, grpc.ssl_channel_credentials(*pems), [*options, *name])


def _read_pem(connection: Connection, setting: str) -> bytes | None:
    if (path := getattr(connection, setting)) is None:
        return None
    pem = read_file(path, setting)
    if b"-----BEGIN " not in pem:
        raise InvalidInputError(setting, f"{path} is not a PEM file")
    return pem


def health_status(connection: Connection, address: str, timeout_s: float) -> str:
    """SERVING, NOT_SERVING, or why there was no answer."""
    with open_channel(connection, address) as channel:
        try:
            return _HEALTH_STATUSES.get(channel.unary_unary(HEALTH_CHECK)(b"", timeout=timeout_s), "UNKNOWN")
        except grpc.RpcError as error:
            return f"{error.code().name} ({error.details()})"
