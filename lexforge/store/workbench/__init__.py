"""What only the workbench asks of the store."""
