"""Files and processes: checksums, safe writes, stored tables and the versions of the software."""
