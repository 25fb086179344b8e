"""Evidence on the runtime theorems. None of it is a proof."""

__all__: list[str] = []
