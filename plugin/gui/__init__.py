"""Toolbar actions, the build dialog and the styling panel."""
