"""The Quarto project to web pages, PDFs and Word documents."""
