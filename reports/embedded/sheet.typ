#let horizontalrule = line(length: 100%, stroke: 0.5pt)
#show figure.where(kind: table): set figure.caption(position: top)

$typst-template.typ()$

$typst-show.typ()$

$body$
