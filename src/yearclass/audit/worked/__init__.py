"""One cell of each step, worked through with the stock's own numbers, to be redone on a calculator."""
