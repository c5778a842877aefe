"""Records, the tables that lay them out, stored values, and a verdict for each cell."""
