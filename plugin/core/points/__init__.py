"""Point layers: points → clusters → a structure."""
