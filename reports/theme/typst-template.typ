// The layout of the PDFs, under either engine.
#let navy = rgb("#0b4a6f")
#let muted = rgb("#4d5a63")

#let margin = (x: 1.9cm, top: 2.2cm, bottom: 2cm)
#let text-width = 21cm - 2 * margin.x
#let text-height = 29.7cm - margin.top - margin.bottom

// Takes the place of Quarto's own, with the same arguments. Its colours tell the kind.
#let callout(body: [], title: none, icon_color: none, ..style) = {
  let (colour, fill) = if icon_color == rgb("#CC1914") {
    (icon_color, rgb("#fbe9e8"))
  } else if icon_color in (rgb("#EB9113"), rgb("#FC5300")) {
    (rgb("#8f5400"), rgb("#fdf5e6"))
  } else {
    (navy, rgb("#eef5fa"))
  }
  let heading = if title not in (none, [], "") { block(below: 0.8em, text(fill: colour, weight: "bold", title)) }
  show strong: set text(size: 10pt) if icon_color == rgb("#00A047") // a tip holds the advice
  layout(space => {
    let is-long = measure(body, width: space.width).height > text-height / 2
    block(width: 100%, inset: (x: 10pt, y: 8pt), fill: fill, stroke: (left: 3pt + colour), breakable: is-long, heading + body)
  })
}

// --- Full pages. A sheet is cut into pages of near-equal content, and each is then set tighter or looser to fit. ---

// `stretch` runs from -1, the tightest, through 0 to 1. A height is linear in it on each side of 0.
#let between(stretch, tight, usual, loose) = usual + stretch * if stretch < 0 { usual - tight } else { loose - usual }
#let gap-before(passage, stretch) = {
  if passage.opens-section { between(stretch, 12pt, 17pt, 36pt) } else { between(stretch, 7pt, 11pt, 26pt) }
}

#let stretched(passage, stretch) = block(width: 100%, spacing: 0pt, {
  set par(leading: between(stretch, 0.55em, 0.65em, 0.9em), spacing: between(stretch, 0.9em, 1.1em, 1.7em))
  set list(spacing: between(stretch, 0.65em, 0.85em, 1.4em))
  set table(inset: (x: 0.4em, y: between(stretch, 0.24em, 0.4em, 0.9em)))
  show heading: set block(below: between(stretch, 7pt, 9pt, 14pt))
  show figure.where(kind: image).or(figure.where(kind: "quarto-float-fig")): it => {
    show image: picture => block(width: between(stretch, 78%, 100%, 100%), picture)
    it
  }
  show regex(" = |\d t\b"): it => it.text.replace(" ", "\u{a0}")
  show regex("^-\d"): it => it.text.replace("-", "\u{2212}")
  passage.body
})

// What must share a page: a paragraph, list, figure or table, with the heading above it and the table's notes below.
// A list stays with the sentence that leads to it, and in one piece, since its numbers would start again.
#let passages-of(body) = {
  let passages = ()
  let follows-heading = false
  // Pandoc leaves no blank line after a block or a callout.
  let children = body.children.map(child => {
    if child.func() == block { (child, parbreak()) } else if child.func() == heading { (parbreak(), child) } else { child }
  }).flatten()
  for parts in children.split(parbreak()) {
    let shown = parts.filter(part => part != [ ])
    if shown == () { continue }
    let is-note = shown.first().func() == block and shown.first().has("above")
    let is-item = shown.first().func() in (list.item, enum.item, terms.item)
    if passages != () and (follows-heading or is-note or is-item) {
      passages.last().body += parbreak() + parts.join()
    } else {
      passages.push((body: parts.join(), opens-section: shown.first().func() == heading))
    }
    follows-heading = shown.last().func() == heading
  }
  passages
}

#let footnotes-in(part) = {
  if type(part) != content { return () }
  if part.func() == footnote { return (part.body,) }
  let inner = part.fields()
  (..inner.at("children", default: ()), inner.at("body", default: none), inner.at("child", default: none)).map(footnotes-in).flatten()
}

#let with-heights(passage) = {
  let height(part) = measure(part, width: text-width).height
  let footnotes = footnotes-in(passage.body).map(note => height([#note]) + 14pt).sum(default: 0pt)
  let heights = (-1, 0, 1).map(stretch => height(stretched(passage, stretch)) + footnotes)
  (..passage, heights: heights)
}

#let height-of(passages, stretch) = {
  let gaps = passages.slice(1).map(passage => gap-before(passage, stretch))
  passages.map(passage => passage.heights.at(stretch + 1)).sum() + gaps.sum(default: 0pt)
}

// The stretch at which these passages fill a page, and how bad that looks. None if they cannot share one.
#let fitted(passages) = {
  let (tight, usual, loose) = (-1, 0, 1).map(stretch => height-of(passages, stretch))
  let room = text-height - 3pt
  let pages = 1
  if passages.last().heights.first() > room or passages.first().heights.first() > room {
    // A passage longer than a page runs on, and repeats its table's heading.
    pages = calc.ceil(tight / (room - 30pt))
    room = pages * (room - 30pt)
  }
  if tight > room { return none }
  let stretch = (room - usual) / calc.max(if usual > room { usual - tight } else { loose - usual }, 1pt)
  let empty = calc.max(room - loose, 0pt) / text-height
  let cut-section = if passages.first().opens-section { 0 } else { 0.15 }
  stretch = calc.min(stretch, 1)
  let strain = stretch * stretch * if stretch < 0 { 3 } else { 1 } // crowding is harder to read
  (passages: passages, stretch: stretch, pages: pages, badness: strain + 100 * empty * empty + 5 * empty + cut-section)
}

// `best.at(n)` holds the best layouts of the first n passages, by their number of pages.
#let best-pages(passages, fewest) = {
  let best = (("0": (badness: 0, pages: ())),)
  for end in range(1, passages.len() + 1) {
    let layouts = (:)
    for start in range(end).rev() {
      let page = fitted(passages.slice(start, end))
      if page == none { continue }
      for (count, earlier) in best.at(start) {
        let total = str(int(count) + page.pages)
        let badness = earlier.badness + page.badness
        if total not in layouts or badness < layouts.at(total).badness {
          layouts.insert(total, (badness: badness, pages: (..earlier.pages, page)))
        }
      }
    }
    best.push(layouts)
  }
  let pages-off(count) = calc.max(fewest - count, count - fewest - 1, 0)
  best.last().pairs().sorted(key: ((count, found)) => found.badness + 10 * pages-off(int(count))).first().last().pages
}

#let in-full-pages(body, fewest) = context {
  let passages = passages-of(body).map(with-heights)
  // A sheet with little to say is set in larger type.
  let is-short = height-of(passages, 0) < (fewest - 0.5) * text-height
  set text(size: 9.75pt) if is-short
  context for page in best-pages(if is-short { passages.map(with-heights) } else { passages }, fewest) {
    pagebreak(weak: true)
    for (place, passage) in page.passages.enumerate() {
      if place > 0 { v(gap-before(passage, page.stretch)) }
      stretched(passage, page.stretch)
    }
  }
}

// With `fewest-pages` it is an advice sheet, which aims at that many full pages or one more.
#let sheet(title: [], subtitle: [], lang: "en", footer: [], figure-word: auto, fewest-pages: none, body) = {
  set document(title: [#title: #subtitle])
  set page(
    paper: "a4",
    margin: margin,
    header: context if counter(page).get().first() > 1 {
      text(7.5pt, fill: muted, grid(columns: (1fr, auto), column-gutter: 1em, title, subtitle))
    },
    footer: context text(7.5pt, fill: muted)[
      #footer
      #h(1fr) #counter(page).display(if lang == "en" { "1 of 1" } else { "1 / 1" }, both: true)
    ],
  )
  set text(font: ("DejaVu Sans", "Libertinus Serif"), size: 8.5pt, lang: lang, fill: rgb("#22303a"), hyphenate: false)
  set par(leading: 0.62em)
  set list(spacing: 0.7em)
  show list: set text(size: 7.8pt) if fewest-pages == none
  set outline.entry(fill: repeat(gap: 0.3em)[.])
  show link: set text(fill: navy)
  show heading: set text(fill: navy, size: 9.5pt)
  show heading.where(level: 1): set text(size: 12pt)
  show heading: set block(above: 1.5em, sticky: true)
  show heading: set block(below: 0.8em) if fewest-pages == none

  set table(
    inset: (x: 0.4em, y: 0.35em),
    stroke: (_, y) => if y == 0 { (bottom: 0.8pt + navy) },
    fill: (_, y) => if calc.odd(y) { rgb("#f4f7f9") },
  )
  set table.hline(stroke: 0.8pt + navy)
  // Text that follows a column of numbers would touch it.
  show table.cell.where(align: left): it => if it.x > 0 { pad(left: 0.6em, it) } else { it }
  show table.cell.where(y: 0): set text(weight: "bold")
  show figure.where(kind: image): set figure(supplement: figure-word)
  show figure.caption: caption => block(width: 100%, sticky: caption.position == top, align(left, text(8pt, fill: muted, caption)))
  // A figure with a graph for each of many fleets could be taller than the page.
  show image: it => layout(space => {
    let height = measure(it, width: space.width).height
    if height > 660pt { block(width: space.width * (660pt / height), it) } else { it }
  })
  // A table that fits on a page stays whole, and a long one is set smaller. Measuring a table doubles its time and
  // memory, so one of many rows just runs on. The sheet has chosen its page breaks already.
  show figure.where(kind: table).or(figure.where(kind: "quarto-float-tbl")): set block(breakable: true)
  show table: it => {
    let (columns, rows) = (it.columns.len(), it.children.len() / it.columns.len())
    let size = if columns > 18 { 4.4pt } else if columns > 14 { 5.3pt } else if columns > 13 or rows > 66 { 6pt } else if columns > 10 or rows > 55 { 6.5pt } else if columns > 5 { 7.5pt } else { 7.5em / 8.5 }
    let sized = text(size, it)
    if rows > 25 or fewest-pages != none { return block(breakable: true, sized) }
    layout(space => block(breakable: measure(sized, width: space.width).height > 680pt, sized))
  }

  let masthead = block(width: 100%, inset: (bottom: 8pt), stroke: (bottom: 1.2pt + navy), below: 1.3em, {
    block(below: 0.9em, text(17pt, weight: "bold", fill: navy, title))
    text(12pt, fill: muted, subtitle)
  })
  if fewest-pages == none { masthead + body } else { in-full-pages(masthead + parbreak() + body, fewest-pages) }
}
