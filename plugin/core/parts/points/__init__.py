"""Points in parts. A join is a fate, so counts and sums hold across rims."""
