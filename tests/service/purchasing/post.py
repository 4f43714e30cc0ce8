"""How a purchase order reaches its supplier: by hand, or by a mail whose sender is killed."""

import signal

from tests.support.processes import stop

# Where the mail server stalls, its reply, and whether it has the mail by then.
MOMENTS = {
    "before the mail": ("RCPT", None, False),
    "while the mail is refused": ("DATA", "451 Not now", False),
    "after the mail is taken": ("DATA", None, True),
}


def by_hand(planner, paper, folder):
    """Returns the workbook."""
    file = folder / "paper.xlsx"
    planner.purchase_order(paper, file)
    planner.send(paper, by_hand=True)
    return file.read_bytes()


def killed(company, paper, server, moment):
    """Returns the workbook, if the mail server took it."""
    server.stalls_at, server.rejects, is_taken = MOMENTS[moment]
    sending = company.start(f"send {paper}")
    while not server.stalled.wait(0.05):
        assert sending.poll() is None, sending.communicate()[0]
    stop(sending, signal.SIGKILL)
    server.go_on.set()
    assert len(server.mails) == is_taken
    for mail in server.mails:
        return next(part.get_content() for part in mail.iter_attachments() if part.get_filename().endswith(".xlsx"))
    return None
