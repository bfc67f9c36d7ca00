"""What the steps of a build, and the views of a file, hand each other."""
