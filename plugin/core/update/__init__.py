"""Find what has changed in a source since a file was built, and carry that into the file."""
