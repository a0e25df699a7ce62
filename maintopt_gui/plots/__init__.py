"""Charts on screen and on paper, and the plots that the mouse can edit."""
