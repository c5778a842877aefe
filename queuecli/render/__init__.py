"""Results and diffs as text or pictures, one format a file."""
