"""Increments over HTTP: wire format, server and client state. docs/protocol.md describes the routes."""

PROTOCOL_VERSION = 2  # A file of format 1 is still served as 1.
MOST_KNOWN_VIEWS = 12  # that a client may name in one request
