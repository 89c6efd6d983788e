"""Kim and Kim's space partitioning."""
