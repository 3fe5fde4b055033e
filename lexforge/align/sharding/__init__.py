"""From text to shards of numbers, and going through those on any workers."""
