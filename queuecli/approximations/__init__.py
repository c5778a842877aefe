"""The papers' approximations: always asked for by name, never a silent fallback."""
