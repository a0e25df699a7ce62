"""Each kind of task, as the rates of its events."""
