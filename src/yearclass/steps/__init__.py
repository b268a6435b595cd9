"""One module a Snakemake rule.

Each has `run(results, notes, **settings)`, which reads earlier steps' files, calls the models, writes its
own files and returns one line that says what it found.
"""
