format_version: 1

report:
  title: Stock assessments
  # auto uses Quarto where it is installed, and otherwise the embedded Pandoc and Typst.
  engine: auto
