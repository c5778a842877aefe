"""The public functions and classes."""

__all__: list[str] = []
