"""Qt item models over the study, and the view that they share."""
