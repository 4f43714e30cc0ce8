import signal
import time


def wait_until(condition, seconds=90):
    """The limit only keeps a broken test from hanging."""
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)


def stop(process, how=signal.SIGTERM):
    """Returns what the process printed."""
    process.send_signal(how)
    return process.communicate(timeout=90)[0]
