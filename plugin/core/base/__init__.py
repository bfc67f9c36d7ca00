"""Arrays, geometry, bytes, progress and text. Nothing here knows of tGAP."""
