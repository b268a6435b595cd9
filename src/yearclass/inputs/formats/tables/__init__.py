"""Tables with a header, from CSV files and workbooks."""
