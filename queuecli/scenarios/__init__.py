"""YAML and flags, turned into checked and frozen scenarios."""
