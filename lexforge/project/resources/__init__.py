"""What commands consult beside their inputs: finding, fetching, loading and caching it."""
