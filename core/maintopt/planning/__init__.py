"""Beyond one recommendation: what-ifs, forecasts, and the plan for all parts."""
