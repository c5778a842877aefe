"""One self-contained HTML page. It draws its own plots, so it needs no extra."""
