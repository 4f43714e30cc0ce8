"""Work that may outlast a request. A browser is shown its progress, and asks again to get the answer."""

import threading
import time
from collections.abc import Callable, Hashable
from concurrent.futures import Future, wait

from starlette.responses import Response

from planner.progress import Progress

_PATIENCE_SECONDS = 1.5
_KEPT_SECONDS = 30  # an answer that nobody has fetched by then may be out of date


class Job:
    def __init__(self) -> None:
        self.title = "Waiting for its turn"
        self.percent: int | None = None
        self.answer: Future[Response] = Future()
        self.ended: float | None = None

    def stage(self, title: str) -> Progress:
        self.title, self.percent = title, None
        return self._report

    def _report(self, done: int, total: int) -> None:
        self.percent = 100 * done // total if total else None

    def run(self, work: Callable[["Job"], Response]) -> None:
        try:
            self.answer.set_result(work(self))
        except Exception as error:  # for whoever fetches the answer
            self.answer.set_exception(error)
        self.ended = time.monotonic()


class Jobs:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._jobs: dict[Hashable, Job] = {}

    def find(self, key: Hashable) -> Job | None:
        return self._jobs.get(key)

    def attend(self, key: Hashable, work: Callable[[Job], Response]) -> Response | Job:
        """Starts it, unless it has been started. Gives the answer if that comes soon, and else the job."""
        with self._lock:
            long_ago = time.monotonic() - _KEPT_SECONDS
            self._jobs = {known: job for known, job in self._jobs.items() if not job.ended or job.ended > long_ago}
            if not (job := self._jobs.get(key)):
                job = self._jobs[key] = Job()
                threading.Thread(target=job.run, args=(work,)).start()
        if wait([job.answer], _PATIENCE_SECONDS).not_done:
            return job
        with self._lock:
            if self._jobs.get(key) is job:
                del self._jobs[key]
        return job.answer.result()
