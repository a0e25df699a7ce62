"""Looking back at the dated orders: where the money went, what stands out, and whether the decisions held."""
