"""A layer of any size, from whoever reads it to the build, in little memory."""
