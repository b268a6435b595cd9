#show: sheet.with(title: [$title$], subtitle: [$subtitle$])
