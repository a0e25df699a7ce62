"""From several experts' answers to one life curve, and what it is worth."""
