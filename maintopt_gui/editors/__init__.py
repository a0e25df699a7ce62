"""The two ways of asking an expert. The tabs and the interview share them."""
