"""Where the wheel keeps its copies of the first-party plugins."""
