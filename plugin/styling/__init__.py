"""The look of a layer: taken from its source, or made up."""
