"""The exceptions of the plugin."""


class TgapError(Exception):
    """A failure whose message names the cause and the remedy, fit for the message bar."""


class Cancelled(Exception):
    """The user, or a newer request, stopped the work."""


class Rebuilt(TgapError):
    """The file is no longer the build that was opened."""


class NotLocal(Exception):
    """A change cannot be made in place. The message is the reason."""
