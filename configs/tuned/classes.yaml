# The classes of the shipped table: mostly the distinctions on which the released solvers switch their settings.
version: 1
classes:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
  - name: weighted partial
    when: hard_clauses > 0
  # Direct encodings of colouring, planning and the like, where clause weights slow the search down.
  - name: dense, mostly binary
    when: k == 0 && ratio > 10 && binary_share > 0.8
  - name: unweighted, mixed clause lengths
    when: weight_spread == 0 && k == 0
  - name: weighted, mixed clause lengths
    when: k == 0
  # Too large to solve and too dense to satisfy, so how well a search gets downhill decides.
  - name: large, one clause length
    when: variables >= 500 && k <= 3 && ratio > 4.5
  - name: unweighted, one clause length
    when: weight_spread == 0
  - name: weighted, one clause length
    when: true
