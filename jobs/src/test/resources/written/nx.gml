graph [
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
    weight 3.0
  ]
  edge [
    source 0
    target 4
    weight 2.0
  ]
  edge [
    source 1
    target 2
    weight 1.0
  ]
  edge [
    source 1
    target 3
    weight 9.0
  ]
  edge [
    source 2
    target 3
    weight 5.0
  ]
  edge [
    source 2
    target 5
    weight 4.0
  ]
  edge [
    source 3
    target 4
    weight 0.5
  ]
]
