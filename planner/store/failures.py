"""A database's failure as one line that a user can act on."""

from sqlalchemy import URL

from planner.errors import InputError, PlannerError
from planner.store.address import describe, without_passwords

_FULL_DISK = "The disk may be full: free some space and try again."
_FIXES = (
    (("SQLITE_FULL", "SQLITE_IOERR", "53100"), _FULL_DISK),
    (("SQLITE_READONLY", "SQLITE_CANTOPEN"), "Check that you may write to the file and its folder."),
    (("25006",), "It is read-only for you: check the role's settings and that this is not a standby."),
    (("SQLITE_BUSY", "55P03"), "Another program has been writing for a long time: try again when it is done."),
    (("SQLITE_CORRUPT",), "The file is damaged: restore the latest backup."),
    (("57P",), "The server ended the session or is restarting: try again in a moment."),
)


class DatabaseError(PlannerError):
    """The database could not do its part. The transaction under way was rolled back."""


def not_ours(name: str) -> InputError:
    return InputError(f"{name} is not a planner database. Check its address.", code="not_a_database", field="database")


def explain(error: BaseException, url: URL) -> PlannerError:
    first_line, _, _ = str(error).partition("\n")
    cause = without_passwords(" ".join(first_line.split()), url)
    code = sqlite_code(error) or getattr(error, "sqlstate", None) or ""
    if code == "SQLITE_NOTADB":
        return not_ours(describe(url))
    text = f"The database {describe(url)} failed: {cause}. {_fix(code, cause, url)}"
    return DatabaseError(text, code="database_failed")


def _fix(code: str, cause: str, url: URL) -> str:
    if cause.startswith(("could not extend file", "could not write")):  # whatever PostgreSQL's code for it
        return _FULL_DISK
    if right := _missing_right(code, cause, url):
        return f"The role lacks a right. Have an administrator run: {right}."
    if not code and url.drivername != "sqlite":
        return "Check the server and the URL. If you were making an entry, see whether it is there first."
    return next((fix for codes, fix in _FIXES if code.startswith(codes)), "Nothing was half-stored.")


def _missing_right(code: str, cause: str, url: URL) -> str | None:
    """The statement that grants it."""
    database = f'"{url.database}"' if url.database else "NAME"
    role = f'"{url.username}"' if url.username else "ROLE"
    if code == "3F000" or (code == "42501" and "public" in cause):  # since 15, only the owner may make tables
        return f"ALTER DATABASE {database} OWNER TO {role}"
    if code == "42501":
        return f"GRANT OWNER TO {role}, where OWNER is the role that made the tables"
    if "permission denied for database" in cause:  # a refused connection has no code
        return f"GRANT CONNECT ON DATABASE {database} TO {role}"
    return None


def sqlite_code(error: BaseException | None) -> str:
    return str(getattr(error, "sqlite_errorname", ""))
