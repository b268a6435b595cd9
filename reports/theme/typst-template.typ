// The layout of the PDFs, under either engine.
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

#let sheet(title: [], subtitle: [], lang: "en", body) = {
  set document(title: [#title: #subtitle])
  set page(
    paper: "a4",
    margin: (x: 1.9cm, top: 2.2cm, bottom: 2cm),
    header: context if counter(page).get().first() > 1 {
      text(7.5pt, fill: muted, grid(columns: (1fr, auto), column-gutter: 1em, title, subtitle))
    },
    footer: context text(7.5pt, fill: muted)[
      #if lang == "fr" [Réalisé avec yearclass. La présentation suit l'usage du CIEM, mais ceci n'est pas un avis du CIEM.] else [
        Made with yearclass. The layout follows ICES practice, but this is not ICES advice.
      ]
      #h(1fr) #counter(page).display(if lang == "fr" { "1 / 1" } else { "1 of 1" }, both: true)
    ],
  )
  set text(font: ("DejaVu Sans", "Libertinus Serif"), size: 8.5pt, lang: lang, fill: rgb("#22303a"), hyphenate: false)
  set par(leading: 0.62em)
  set list(spacing: 0.7em)
  show list: set text(size: 7.8pt)
  set outline.entry(fill: repeat(gap: 0.3em)[.])
  show link: set text(fill: navy)
  show heading: set text(fill: navy, size: 9.5pt)
  show heading.where(level: 1): set text(size: 12pt)
  show heading: set block(above: 1.5em, below: 0.8em, sticky: true)

  set table(
    inset: (x: 0.4em, y: 0.35em),
    stroke: (_, y) => if y == 0 { (bottom: 0.8pt + navy) },
    fill: (_, y) => if calc.odd(y) { rgb("#f4f7f9") },
  )
  set table.hline(stroke: 0.8pt + navy)
  // Text that follows a column of numbers would touch it.
  show table.cell.where(align: left): it => if it.x > 0 { pad(left: 0.6em, it) } else { it }
  show table.cell.where(y: 0): set text(weight: "bold")
  show figure.where(kind: image): set figure(supplement: [Figure])
  show figure.caption: caption => block(width: 100%, sticky: caption.position == top, align(left, text(8pt, fill: muted, caption)))
  // A figure with a graph for each of many fleets could be taller than the page.
  show image: it => layout(space => {
    let height = measure(it, width: space.width).height
    if height > 660pt { block(width: space.width * (660pt / height), it) } else { it }
  })
  // A table that fits on a page stays whole. A long one is set smaller, to fit if it can.
  show figure.where(kind: table).or(figure.where(kind: "quarto-float-tbl")): set block(breakable: true)
  show table: it => layout(space => {
    let (columns, rows) = (it.columns.len(), it.children.len() / it.columns.len())
    let size = if columns > 18 { 4.4pt } else if columns > 14 { 5.3pt } else if columns > 13 or rows > 66 { 6pt } else if columns > 10 or rows > 55 { 6.5pt } else { 7.5pt }
    let sized = text(size, it)
    block(breakable: measure(sized, width: space.width).height > 680pt, sized)
  })

  block(below: 0.7em, text(17pt, weight: "bold", fill: navy, title))
  block(below: 1.3em, text(12pt, fill: muted, subtitle))
  body
}
