// The advice sheet's layout, under either engine.
#let navy = rgb("#0b4a6f")
#let muted = rgb("#4d5a63")

// Takes the place of Quarto's own, with the same arguments.
#let callout(body: [], title: none, icon_color: none, ..style) = {
  let important = icon_color == rgb("#CC1914")
  let colour = if important { icon_color } else { navy }
  block(
    width: 100%,
    inset: (x: 10pt, y: 8pt),
    fill: rgb(if important { "#fbe9e8" } else { "#eef5fa" }),
    stroke: (left: 3pt + colour),
    breakable: false,
  )[#block(below: 0.8em, text(fill: colour, weight: "bold", title)) #body]
}

#let sheet(title: [], subtitle: [], body) = {
  set document(title: [#title: #subtitle])
  set page(
    paper: "a4",
    margin: (x: 1.9cm, top: 2.2cm, bottom: 2cm),
    header: context if counter(page).get().first() > 1 {
      text(7.5pt, fill: muted, grid(columns: (1fr, auto), column-gutter: 1em, title, subtitle))
    },
    footer: context text(7.5pt, fill: muted)[
      Made with yearclass. The layout follows ICES practice, but this is not ICES advice.
      #h(1fr) #counter(page).display("1 of 1", both: true)
    ],
  )
  set text(font: ("DejaVu Sans", "Libertinus Serif"), size: 9pt, lang: "en", fill: rgb("#22303a"), hyphenate: false)
  set par(leading: 0.62em)
  set list(spacing: 0.8em)
  show link: set text(fill: navy)
  show heading: set text(fill: navy, size: 9.5pt)
  show heading.where(level: 1): set text(size: 12pt)
  show heading: set block(above: 1.5em, below: 0.8em, sticky: true)

  set table(
    inset: (x: 0.4em, y: 3.2pt),
    stroke: (_, y) => if y == 0 { (bottom: 0.8pt + navy) },
    fill: (_, y) => if calc.odd(y) { rgb("#f4f7f9") },
  )
  set table.hline(stroke: 0.8pt + navy)
  show table.cell.where(y: 0): set text(weight: "bold")
  show figure.caption: caption => block(width: 100%, sticky: caption.position == top, align(left, text(8pt, fill: muted, caption)))
  // A long table may break across pages; a short one stays whole.
  show figure.where(kind: table).or(figure.where(kind: "quarto-float-tbl")): set block(breakable: true)
  show table: it => block(
    breakable: it.children.len() > 24 * it.columns.len(),
    text(size: if it.columns.len() > 12 { 6pt } else if it.columns.len() > 10 { 6.6pt } else { 7.5pt }, it),
  )

  block(below: 0.7em, text(17pt, weight: "bold", fill: navy, title))
  block(below: 1.3em, text(12pt, fill: muted, subtitle))
  body
}
