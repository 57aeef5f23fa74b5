"""Decides whether a call that failed is sent again."""
from typing import Optional

_MOST_LOSSES = 6  # the request may be what ends the daemons


class Retries:
    """One call's allowance: a try at each replica, and `seconds` in which no daemon has it."""

    def __init__(self, seconds: float, replicas: int) -> None:
        self.sent_at: Optional[float] = None  # while a daemon has the call
        self.untried = self._replicas = replicas
        self._seconds = seconds
        self._give_up_at: Optional[float] = None
        self._losses = 0

    def allow_another(self, now: float, is_lost: bool, is_loading: bool) -> bool:
        """Counts a failure."""
        sent_at, self.sent_at = self.sent_at, None
        if is_lost and sent_at is not None and self._seconds > 0:  # a new outage begins
            self._losses += 1
            self._give_up_at, self.untried = None, self._replicas
        if self._give_up_at is None or is_loading:
            self._give_up_at = now + self._seconds
        elif sent_at is not None:
            self._give_up_at += now - sent_at
        self.untried -= 1
        return self._losses < _MOST_LOSSES and (self.untried > 0 or now < self._give_up_at)
