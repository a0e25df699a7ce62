"""The manual inside the application: its pages, its search and its window."""
