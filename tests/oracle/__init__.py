"""True values in multiple precision, by formulas that share no code with the product."""
