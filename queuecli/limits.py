"""The largest inputs accepted. Each is far above real use, and is checked before work starts."""

SCENARIO_BYTES = 2_000_000
SCENARIO_DEPTH = 32
SCENARIO_NODES = 200_000  # after aliases are expanded
POINTS = 1_000_000  # in one list or range
CASES = 100_000
RECORDS = 2_000_000  # cases x methods x points
MOMENT_ORDER = 100
PHASES = 200
SAMPLE_ROWS = 50_000_000
BACKLOG = 10**12  # initial customers
