"""The stock's own tuning method, refitted each year to the data of every replicate."""
