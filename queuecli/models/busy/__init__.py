"""The variables of a busy period, one a file."""
