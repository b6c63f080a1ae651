rules:
  - name: b-matters
    nodes: [b]
    normalized_above: 0.1
