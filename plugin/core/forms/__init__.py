"""The other structures of the papers, derived from a built file for readers without the plugin."""
