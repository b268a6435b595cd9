# `make docs-site` builds the manual in docs/_site. The pages are plain Markdown, and read the same on GitHub.
project:
  type: website
  render:
    - README.md
    - "*.md"
    - methods/README.md

website:
  title: yearclass
  search: true
  page-navigation: true
  sidebar:
    style: docked
    search: true
    contents:
      - README.md
      - section: Tutorial
        contents:
          - installing.md
          - tutorial.md
      - section: How-to guides
        contents:
          - how-to/move-a-sam-stock.md
          - how-to/migrating.md
          - how-to/next-year.md
          - how-to/test-a-harvest-rule.md
          - how-to/review.md
          - how-to/own-text.md
          - how-to/publish.md
          - how-to/clusters.md
      - section: Methods
        contents:
          - methods/README.md
          - methods/cohort-analysis.md
          - methods/seasons.md
          - methods/tuning.md
          - methods/xsa.md
          - methods/state-space.md
          - methods/external.md
          - methods/diagnostics.md
          - methods/bootstrap.md
          - methods/per-recruit.md
          - methods/stock-recruit.md
          - methods/forecast.md
          - methods/stochastic-forecast.md
          - methods/reference-points.md
          - methods/advice.md
          - methods/risk.md
          - methods/collapse.md
          - methods/closed-loop.md
          - methods/mesh.md
          - methods/economics.md
          - methods/gears.md
          - methods/catch-and-effort.md
          - methods/validation.md
          - methods/papers.md
      - section: Reference
        contents:
          - reference/commands.md
          - reference/running.md
          - reference/inputs.md
          - reference/other-programs.md
          - reference/settings.md
          - reference/sam-settings.md
          - reference/report.md
          - reference/advice-sheet.md
          - reference/site.md
          - reference/intervals.md
          - reference/standard-graphs.md
          - reference/outputs.md
          - reference/auditing.md
          - reference/library.md
          - architecture.md

# Pandoc's Markdown, with GitHub's anchors and without the marks that GitHub leaves as typed.
from: markdown+gfm_auto_identifiers+lists_without_preceding_blankline-citations-subscript-superscript-implicit_figures-fancy_lists-smart
filters:
  - _theme/github.lua

format:
  html:
    theme: [default, _theme/manual.scss]
    toc: true
    html-math-method: mathml  # needs no network
    grid: {body-width: 900px, sidebar-width: 300px}
