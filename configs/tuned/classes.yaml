# The classes of the shipped table: the distinctions on which the released solvers switch their settings.
version: 1
classes:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
  - name: weighted partial
    when: hard_clauses > 0
  - name: unweighted, one clause length
    when: weight_spread == 0 && k > 0
  - name: unweighted
    when: weight_spread == 0
  - name: weighted, one clause length
    when: k > 0
  - name: weighted
    when: true
