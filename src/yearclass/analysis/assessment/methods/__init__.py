"""The tuning methods. Each is a function from a `Case` to a `Tuned`, and `registry` lists them."""
