"""Variables built on the busy period and the delays: backlogs, counts, responses."""
