"""What is known of words' meanings, for any method to use."""
