"""Files of running text, parallel or not."""
