"""The commands. Each imports the numerics only when it runs, so that help stays quick."""
