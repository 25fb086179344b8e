"""Pictures and pages."""

__all__: list[str] = []
