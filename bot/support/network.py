"""Checks web addresses, and explains failures of DNS, proxies and certificates."""

import socket
import ssl
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import urlsplit

import aiohttp
import httpx

_PROXY_ERRORS = (aiohttp.ClientProxyConnectionError, aiohttp.ClientHttpProxyError, httpx.ProxyError)
# OpenSSL's codes.
_OUT_OF_DATE, _WRONG_NAME = (9, 10), (62, 64)


@dataclass(frozen=True)
class ConnectionProblem:
    cause: str
    fix: str


def connection_problem(error: BaseException) -> ConnectionProblem | None:
    """Quotes no address, because one may hold a token or a proxy's password."""
    for each in _with_causes(error):
        if isinstance(refusal := getattr(each, "certificate_error", each), ssl.SSLCertVerificationError):
            return ConnectionProblem(
                f"its certificate was refused: {refusal.verify_message.rstrip('.')}", _fix(refusal)
            )
        if isinstance(each, _PROXY_ERRORS):
            return ConnectionProblem(
                "the proxy did not make the connection", "Check HTTPS_PROXY and NO_PROXY."
            )
        if isinstance(each, socket.gaierror):
            return ConnectionProblem(
                "a host name was not found", "Check the address, any proxy setting, and DNS."
            )
        if isinstance(each, ssl.SSLError) and getattr(each, "reason", "") == "WRONG_VERSION_NUMBER":
            return ConnectionProblem(
                "what answered does not speak HTTPS", "Check the address and any proxy setting."
            )
    return None


def is_web_address(url: str) -> bool:
    try:
        parts = urlsplit(url)
        return parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0
    except ValueError:
        return False


def is_loopback(url: str) -> bool:
    """No proxy could reach it."""
    return urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")


def _fix(refusal: ssl.SSLCertVerificationError) -> str:
    if refusal.verify_code in _OUT_OF_DATE:
        return "Check this machine's date and time."
    if refusal.verify_code in _WRONG_NAME:
        return "Check the address, and that no sign-in page is in the way."
    return (
        "If a firewall inspects HTTPS, name its authority's certificate in the environment's SSL_CERT_FILE."
    )


def _with_causes(error: BaseException | None) -> Iterator[BaseException]:
    while error:
        yield error
        error = error.__cause__ or error.__context__
