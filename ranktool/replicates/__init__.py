"""Seeded batches, run in this process, on local workers or on a Dask cluster."""

from ranktool.replicates.replicator import Progress, Replicator

__all__ = ["Progress", "Replicator"]
