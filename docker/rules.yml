rules:
  - name: new-key-node
    rank_at_most: 5
    for: 10s
    labels: {severity: warning}
  - name: single-point-of-failure
    cuts_off_at_least: 100
    labels: {severity: page}
