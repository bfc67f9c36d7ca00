"""The scale-driven layer: map scale → cut → features."""
