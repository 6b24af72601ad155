"""Who may call: TLS certificates and bearer tokens."""

import hashlib
import hmac
import re
import ssl
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import grpc

from hullfatigue_server.service.settings import SettingError, Settings

_NOT_YET_VALID_AND_EXPIRED = (9, 10)  # OpenSSL's codes


class TokenError(Exception):
    """The call has no token, or a wrong one."""


class Tokens:
    """Any one of them lets a caller in, so that they can be changed without a pause."""

    def __init__(self, tokens: Iterable[str]) -> None:
        self._digests = [_digest(token) for token in tokens]

    def accept(self, metadata: Iterable[tuple[str, Any]]) -> bool:
        for key, value in metadata:
            if key == "authorization" and value[:7].lower() == "bearer ":
                # Digests have one length, so the time taken tells nothing of a token's.
                given = _digest(value[7:])
                return sum(hmac.compare_digest(given, digest) for digest in self._digests) > 0
        return False


def _digest(token: str) -> bytes:
    return hashlib.blake2s(token.encode(errors="replace")).digest()


def read_tokens(settings: Settings) -> Tokens | None:
    if settings.token_file is None and settings.token is None:
        return None
    if settings.token_file is not None and settings.token is not None:
        raise SettingError("token_file", "give this or HULLFATIGUE_TOKEN, not both")
    text = _read(settings, "token_file").decode("latin-1") if settings.token is None else settings.token
    tokens = [line.strip() for line in text.splitlines() if line.strip()]
    # An empty secret is a slip in a deployment, and must not leave the server open.
    if not tokens or not all(re.fullmatch(r"[!-~]+", token) for token in tokens):
        source = settings.token_file or "HULLFATIGUE_TOKEN"
        raise SettingError("token_file", f"{source} must hold one or more tokens, one a line, in ASCII without spaces")
    return Tokens(tokens)


def read_credentials(settings: Settings) -> grpc.ServerCredentials | None:
    if not (settings.tls_cert or settings.tls_key or settings.tls_client_ca):
        return None
    if not (settings.tls_cert and settings.tls_key):
        raise SettingError("tls_key" if settings.tls_cert else "tls_cert", "is required for TLS")
    pair = _read(settings, "tls_key"), _read(settings, "tls_cert")
    authorities = _read(settings, "tls_client_ca") if settings.tls_client_ca else None
    # gRPC would only say that it cannot listen.
    trial = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    try:
        trial.load_cert_chain(settings.tls_cert, settings.tls_key, password="")
    except ssl.SSLError as error:
        if error.reason == "KEY_VALUES_MISMATCH":
            raise SettingError("tls_key", f"{settings.tls_key} is not the key of {settings.tls_cert}") from None
        raise SettingError("tls_cert", "must be a PEM certificate, and --tls-key its unencrypted key") from None
    if _is_out_of_date(trial, settings.tls_cert):
        raise SettingError("tls_cert", f"{settings.tls_cert} has expired, or is not valid yet; callers would refuse it")
    if settings.tls_client_ca:
        try:
            trial.load_verify_locations(settings.tls_client_ca)
        except ssl.SSLError:
            raise SettingError("tls_client_ca", f"{settings.tls_client_ca} holds no PEM certificate") from None
    return grpc.ssl_server_credentials([pair], authorities, require_client_auth=authorities is not None)


def _is_out_of_date(server: ssl.SSLContext, certificate: Path) -> bool:
    """By a handshake in memory, since the standard library has no other way to a certificate's dates."""
    client = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    client.check_hostname = False
    client.verify_flags = ssl.VERIFY_X509_PARTIAL_CHAIN
    client.load_verify_locations(certificate)
    there, back = ssl.MemoryBIO(), ssl.MemoryBIO()
    caller, callee = client.wrap_bio(back, there), server.wrap_bio(there, back, server_side=True)
    for end in (caller, callee, caller):
        try:
            end.do_handshake()
        except ssl.SSLError as error:
            if getattr(error, "verify_code", None) in _NOT_YET_VALID_AND_EXPIRED:
                return True
    return False


def _read(settings: Settings, setting: str) -> bytes:
    path = getattr(settings, setting)
    try:
        return bytes(path.read_bytes())
    except OSError as error:
        raise SettingError(setting, f"cannot read {path}: {error.strerror}") from None
