graph [
  directed 1
  node [
    id 0
    label "ann"
  ]
  node [
    id 1
    label "bob"
  ]
  node [
    id 2
    label "cy"
  ]
  node [
    id 3
    label "dee"
  ]
  node [
    id 4
    label "eve"
  ]
  node [
    id 5
    label "flo"
  ]
  edge [
    source 0
    target 1
    weight NP.FLOAT64(3.0)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 1
    target 2
    weight NP.FLOAT64(1.0)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 1
    target 3
    weight NP.FLOAT64(9.0)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 2
    target 3
    weight NP.FLOAT64(5.0)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 3
    target 4
    weight NP.FLOAT64(0.5)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 4
    target 0
    weight NP.FLOAT64(2.0)
    note "it's {a}, b; c"
    km 2
  ]
  edge [
    source 5
    target 2
    weight NP.FLOAT64(4.0)
    note "it's {a}, b; c"
    km 2
  ]
]
