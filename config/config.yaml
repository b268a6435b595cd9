format_version: 1

report:
  title: Stock assessments
  # The advice sheet's language: en, es or fr.
  language: en
  # The level of the intervals, in per cent.
  interval: 95
  # auto uses Quarto where it is installed, and otherwise the embedded Pandoc and Typst.
  engine: auto
