"""A part's work orders with their roles, as the Data tab and the import view show them."""
