"""Run jobs of bytes on other processes or on a Dask cluster, within the memory that the user allows."""
