"""What the workbench's pages need."""
