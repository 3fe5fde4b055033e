"""What reviewers decided, where they differ, and what methods learn from that."""
