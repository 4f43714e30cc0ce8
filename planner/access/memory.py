"""Answers that are slow to work out, kept for as long as they hold."""

import threading
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

Value = TypeVar("Value")

_MOST_KEPT = 8


class Memory:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._kept: dict[Hashable, tuple[object, Any]] = {}

    def recall(self, question: Hashable, edition: object, work_out: Callable[[], Value]) -> Value:
        """`edition` is of the records that the answer rests on. Nobody may change the answer."""
        known = self._kept.get(question)
        answer: Value = known[1] if known and known[0] == edition else work_out()
        with self._lock:
            self._kept.pop(question, None)
            self._kept[question] = edition, answer
            if len(self._kept) > _MOST_KEPT:
                del self._kept[next(iter(self._kept))]
        return answer
