Creator "igraph version 1.0.0 Mon Dec 21 05:20:32 2026"
Version 1
graph
[
  directed 1
  node
  [
    id 0
    name "ann"
  ]
  node
  [
    id 1
    name "bob"
  ]
  node
  [
    id 2
    name "cy"
  ]
  node
  [
    id 3
    name "dee"
  ]
  node
  [
    id 4
    name "eve"
  ]
  node
  [
    id 5
    name "flo"
  ]
  edge
  [
    source 0
    target 1
    weight 3
  ]
  edge
  [
    source 1
    target 2
    weight 1
  ]
  edge
  [
    source 2
    target 3
    weight 5
  ]
  edge
  [
    source 3
    target 4
    weight 0.5
  ]
  edge
  [
    source 4
    target 0
    weight 2
  ]
  edge
  [
    source 1
    target 3
    weight 9
  ]
  edge
  [
    source 5
    target 2
    weight 4
  ]
]
