"""Where tcdcheck keeps what it can always work out again."""

from pathlib import Path

import platformdirs


def user_cache() -> Path:
    return platformdirs.user_cache_path("tcdcheck", appauthor=False)
