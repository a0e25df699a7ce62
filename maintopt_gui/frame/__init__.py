"""What surrounds the panes: the list of parts, the status line, menus, and the study's file."""
