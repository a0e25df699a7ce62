"""Speed, memory and coverage. None of this is part of the tests."""
