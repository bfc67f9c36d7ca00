"""What `tgap:build` and `tgap:rebuild` share: from an order, through the core, to a file and its layers."""
