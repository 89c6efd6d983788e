"""Compiled kernels: their cache, and compiling them once without making anyone wait."""
