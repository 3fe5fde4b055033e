"""Where shard functions run: this machine's cores, or a dask.distributed cluster."""
