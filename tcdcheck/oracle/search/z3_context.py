"""z3 for several threads. Its global context is not thread-safe, so nothing in tcdcheck uses that one."""

import threading
from typing import Any

_thread = threading.local()


def context() -> Any:
    """This thread's own."""
    import z3

    if not hasattr(_thread, "context"):
        _thread.context = z3.Context()
    return _thread.context


def limit(solver: Any, seconds: float) -> None:
    """Only the main thread may take over Ctrl-C."""
    is_main = threading.current_thread() is threading.main_thread()
    solver.set(timeout=int(min(1000 * seconds + 1, 2**31)), ctrl_c=is_main)
