"""The analyst's own text on the advice sheet. Each file is parsed alone, and written again as Markdown that is safe."""
