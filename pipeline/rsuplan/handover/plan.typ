// The pages of plan.pdf. All text comes from plan.json as strings, which Typst never reads as markup.
#let plan = json("plan.json")
#let (ink, muted, rule, accent, alert) = plan.colours.map(rgb)
#let quiet(body, size: 7.5pt) = text(size: size, fill: muted, body)

#set document(title: plan.title + ": roadside units")
#set text(font: plan.fonts, size: 9pt, fill: ink, dir: ltr)
#set page(paper: plan.paper, margin: (x: 16mm, top: 15mm, bottom: 18mm), footer: context quiet(grid(
  columns: (1fr, auto),
  column-gutter: 2em,
  plan.footer, counter(page).display("1 of 1", both: true),
)))
#show heading.where(level: 1): set text(size: 15pt)
#show heading.where(level: 1): set block(above: 1.6em, below: 0.8em)
#show heading.where(level: 2): set text(size: 10.5pt)
#show regex("\\d+ [sm]\\b"): box // no line ends between a number and its unit
#set table(stroke: (x, y) => (bottom: 0.5pt + rule), inset: (x: 4pt, y: 4.5pt))

// The large figures share a line by their lengths, and shrink if it is full.
#let letters = plan.figures.map(((figure, _)) => calc.max(figure.clusters().len(), 8))
#let figure-size = calc.min(19, 620 / letters.sum()) * 1pt

// The first page, for a council. The map takes the room that the words leave.
#grid(
  rows: (auto, auto, 1fr, auto, auto),
  row-gutter: 11pt,
  {
    text(size: 8pt, weight: "bold", fill: accent, tracking: 0.06em, upper("Plan for roadside units"))
    block(above: 9pt, inset: (bottom: 8pt), text(size: if plan.title.clusters().len() > 40 { 14pt } else { 21pt }, weight: "bold", plan.title))
  },
  grid(
    columns: letters.map(count => count * 1fr),
    column-gutter: 14pt,
    row-gutter: 7pt,
    ..plan.figures.map(((figure, _)) => text(size: figure-size, weight: "bold", fill: accent, figure)),
    ..plan.figures.map(((_, meaning)) => meaning),
  ),
  image("map.png", width: 100%, height: 100%, fit: "contain", alt: "The units, and the roads that they serve"),
  grid(
    columns: if plan.risks.len() > 0 { (1fr, 1fr) } else { 1fr },
    column-gutter: 18pt,
    ..if plan.risks.len() > 0 {
      ([
        == If things go wrong
        #table(
          columns: (1fr, auto),
          align: (left, right),
          inset: (x: 0pt, y: 4pt),
          ..plan.risks.map(((case, left)) => (pad(right: 6pt, case), strong(left))).flatten(),
        )
      ],)
    },
    [
      == What this rests on
      #plan.basis.join(" ")
    ],
  ),
  {
    for caution in plan.cautions { block(above: 4pt, below: 4pt, text(fill: alert, weight: "bold", caution)) }
    quiet(plan.credit, size: 6.5pt)
  },
)

#pagebreak()
#for costs in plan.costs {
  heading(costs.title)
  set text(size: 8pt)
  table(
    columns: costs.headings.map(name => if name == costs.widest { 1fr } else { auto }),
    align: costs.headings.map(name => if name in costs.numbers { right } else { left }),
    table.header(..costs.headings.map(name => quiet(strong(name)))),
    ..costs.rows.flatten().map(cell => table.cell(breakable: false, cell)),
    table.footer(repeat: false, ..costs.total.map(strong)),
  )
}

= Reading the cards
#for note in plan.notes { par(note) }

#let side = plan.close_up.side_pt * 1pt
#let close-up(card) = box(width: side, height: side, stroke: 0.5pt + rule, clip: true, {
  image(bytes(card.svg), format: "svg", width: side, alt: "The streets round " + card.id)
  for label in card.labels {
    let look = if label.is_unit { (weight: "bold") } else { (fill: rgb(plan.close_up.street_name)) }
    let name = box(fill: white.transparentize(25%), outset: 1.2pt, radius: 1pt, text(size: label.size * 1pt, ..look, label.text))
    let (x, y) = label.at.map(at => at * 1pt - side / 2)
    place(center + horizon, dx: x, dy: y, rotate(-label.angle * 1deg, name))
  }
  let bar = (bottom: 1pt + ink, x: 1pt + ink)
  place(bottom + left, dx: 6pt, dy: -6pt, box(
    width: plan.close_up.bar_pt * 1pt,
    fill: white.transparentize(25%),
    stroke: bar,
    inset: 2pt,
    align(center, text(size: 7pt, plan.close_up.bar)),
  ))
  if plan.close_up.has_north { place(top + right, dx: -6pt, dy: 6pt, text(size: 8pt, weight: "bold", "↑N")) }
})

#pagebreak()
#heading("Sites")
#for card in plan.cards {
  block(breakable: false, above: 9pt, below: 9pt, stroke: (top: 0.5pt + rule), inset: (top: 9pt), grid(
    columns: (side, 1fr),
    column-gutter: 12pt,
    close-up(card),
    {
      heading(level: 2, card.id + ": " + card.what)
      block(above: 7pt, below: 9pt, text(size: 10pt, card.where))
      set text(size: 8pt)
      grid(columns: (7.6em, 1fr), gutter: 6pt, ..card.facts.map(((name, fact)) => (quiet(name, size: 8pt), fact)).flatten())
    },
  ))
}
