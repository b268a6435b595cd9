#show: sheet.with(title: [$title$], subtitle: [$subtitle$]$if(lang)$, lang: "$lang$"$endif$$if(fewest-pages)$, fewest-pages: $fewest-pages$$endif$)
