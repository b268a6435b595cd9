"""From a stock and its settings to typed results, in memory. Nothing here reads or writes a file."""
