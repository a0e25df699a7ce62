"""What outlasts the window: the study's file, autosaves and settings."""
