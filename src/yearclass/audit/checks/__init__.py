"""Each step's checks on the result that it has just made. A failed check stops the run."""
