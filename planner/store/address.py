"""Where a database is, and how to speak of it without giving away its password."""

import re
from pathlib import Path
from urllib.parse import unquote

from sqlalchemy import URL, make_url
from sqlalchemy.exc import ArgumentError

from planner.errors import InputError

_URL_FORM = "Give a file path, or a URL like postgresql://user@host/database."
# The login is matched as SQLAlchemy does and never given back, so no part of a password can pass for a host.
_HOST_LIST = re.compile(r"(?P<before>[\w+]+://(?:[^:/]*(?::[^@]*)?@)?+)(?P<hosts>[^/?]*,[^/?]*)(?P<after>.*)")
_HOST = re.compile(r"(?:\[(?P<ipv6>[^\]]+)\]|(?P<name>[^:\[\]]+))(?::(?P<port>[0-9]{1,5}))?")


def bad_address(text: str) -> InputError:
    return InputError(text, code="bad_address", field="database")


def parse_address(target: str | Path) -> URL:
    text = str(target)
    if re.search(r"password\s*=|^postgres\w*:", text, re.IGNORECASE) and "://" not in text:
        raise bad_address(f"The database address is not understood. {_URL_FORM}")
    if "://" not in text:
        return _sqlite(text)
    if text.partition("?")[0].count("@") > 1:  # part of the password would pass for the host
        raise bad_address("The database URL has more than one @. Write an @ in the password as %40.")
    try:
        url = _read_url(text)
    except (ArgumentError, ValueError):
        raise bad_address(f"The database URL is not understood. {_URL_FORM}") from None
    if url.get_backend_name() == "sqlite":
        return _sqlite(url.database or "")
    if url.get_backend_name() not in ("postgresql", "postgres"):
        raise bad_address(f"Only SQLite and PostgreSQL are supported. {_URL_FORM}")
    if "@" in f"{url.host}{url.database}":
        raise bad_address("The database URL is not understood. Write an @ in the password as %40.")
    return url.set(drivername="postgresql+psycopg")


def _read_url(text: str) -> URL:
    """SQLAlchemy takes several hosts only in the query, so libpq's h1:5432,h2:5433 is moved there."""
    if not (match := _HOST_LIST.fullmatch(text)):
        return make_url(text)
    hosts, ports = [], []
    for part in match["hosts"].split(","):
        if not (host := _HOST.fullmatch(part)):
            raise ValueError
        hosts.append(unquote(host["ipv6"] or host["name"]))
        ports.append(host["port"] or "")
    listed = {"host": ",".join(hosts)}
    if any(ports):
        listed["port"] = ",".join(ports)
    url = make_url(match["before"] + match["after"])
    if listed.keys() & url.query.keys():
        raise ValueError
    return url.update_query_dict(listed)


def has_several_hosts(url: URL) -> bool:
    hosts = url.query.get("host", url.host or "")
    return not isinstance(hosts, str) or "," in hosts


def _sqlite(path: str) -> URL:
    if path.strip() in ("", ":memory:"):
        raise bad_address(f"The database needs a place. {_URL_FORM}")
    return URL.create("sqlite", database=str(Path(path).expanduser().resolve()))


def describe(url: URL) -> str:
    if url.drivername == "sqlite":
        return str(url.database)
    query = {key: value for key, value in url.query.items() if "password" not in key.lower()}
    return url.set(drivername="postgresql", query=query).render_as_string(hide_password=True).replace("%2C", ",")


def without_passwords(message: str, url: URL) -> str:
    secrets = [url.password, *(value for key, value in url.query.items() if "password" in key.lower())]
    for secret in secrets:
        if isinstance(secret, str) and secret:
            message = re.sub(rf"(?<!\w){re.escape(secret)}(?!\w)", "***", message)
    return message
