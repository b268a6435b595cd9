"""What `import yearclass` offers: the pipeline's own steps, run in memory, and their results with labels."""
