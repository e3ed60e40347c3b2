"""Marking many pieces at once: on this machine's cores or on a Dask cluster, a file or a whole folder."""
