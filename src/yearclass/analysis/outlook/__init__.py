"""What the assessed stock can give: in the long run, in the next two years, and to each gear."""
