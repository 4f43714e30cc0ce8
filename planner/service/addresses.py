"""Which mail addresses can work, and how each is written for a server."""

from planner.errors import InputError

_ANY_DOMAIN = "example.com"


def mail_address(text: str, field: str = "address") -> str:
    """The address with its domain in lower-case ASCII, or an InputError. Nothing is looked up."""
    from email_validator import SPECIAL_USE_DOMAIN_NAMES, EmailNotValidError, validate_email

    address = text.strip()
    # The library refuses localhost, .local and the like, which a company's own server may well serve.
    ending = address.rpartition("@")[2].rpartition(".")[2].lower()
    is_private = "@" in address and ending in SPECIAL_USE_DOMAIN_NAMES
    try:
        valid = validate_email(
            address[: -len(ending)] + _ANY_DOMAIN if is_private else address,
            check_deliverability=False,
            globally_deliverable=False,
            allow_domain_literal=True,
        )
    except EmailNotValidError as error:
        raise InputError(
            f"The {field} {text[:300]!r} is not a mail address. {error} Write it like buyer@example.com.",
            code="bad_mail_address",
            field=field,
        ) from None
    domain = valid.ascii_domain.removesuffix(_ANY_DOMAIN) + ending if is_private else valid.ascii_domain
    # As typed: the library would put names such as Sales in lower case.
    return f"{address.rpartition('@')[0]}@{domain}"


def mailbox(text: str) -> str:
    """The same for every spelling of one address, so that a respelled one is not mailed again."""
    try:
        return mail_address(text).lower()
    except InputError:
        return text
