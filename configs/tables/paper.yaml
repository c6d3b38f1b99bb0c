# The values that the papers' authors chose.
version: 1
rows:
  - name: partial
    when: hard_clauses > 0
    config: {family: satlike}
  - name: unweighted
    when: max_weight <= 1
    config: {family: ccls, p: 0.1}
  - name: weighted 2-SAT
    when: k == 2 && weight_spread < 800
    config: {family: ccls, p: 0.37}
  - name: weighted 3-SAT
    when: k == 3 && weight_spread < 800
    config: {family: ccls, p: 0.42}
  - name: other weighted
    when: true
    config: {family: ccls, p: 0.2}
