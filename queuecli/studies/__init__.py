"""Where the parts meet: run, sweep, check, solve and fit."""
