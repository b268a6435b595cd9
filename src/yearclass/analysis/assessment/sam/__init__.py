"""The state-space assessment: its results, its checks and its diagnostics."""
