# Builds this project's site and publishes it on GitHub Pages. The site holds the stock's data, for anyone to download.
#
# Once, in the repository's settings:
# - under Pages, choose "GitHub Actions" as the source;
# - under Variables, set YEARCLASS_SOURCE to what pip should install: a wheel in this repository, or git+URL@TAG.
#
# It runs only when started from the Actions tab, so that a push cannot publish advice early.
name: Publish
on: workflow_dispatch

permissions:
  contents: read
  pages: write
  id-token: write

concurrency: pages

jobs:
  publish:
    runs-on: ubuntu-latest
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - run: python -m pip install "${SOURCE:?Set the variable YEARCLASS_SOURCE}"
        env:
          SOURCE: ${{ vars.YEARCLASS_SOURCE }}
      - run: yearclass run
      - uses: actions/upload-pages-artifact@v5
        with:
          path: results/site
      - id: deployment
        uses: actions/deploy-pages@v5
