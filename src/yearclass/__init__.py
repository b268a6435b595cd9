"""Fish stock assessment, from raw catch-at-age files to a published advice sheet."""
