#show: sheet.with(title: [$title$], subtitle: [$subtitle$]$if(lang)$, lang: "$lang$"$endif$)
