"""The ways of asking an expert. The Answers tab and the interview share them."""
