# The classes of the shipped table: the distinctions on which the released solvers switch their settings.
version: 1
classes:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
  - name: weighted partial
    when: hard_clauses > 0
  - name: unweighted, mixed clause lengths
    when: weight_spread == 0 && k == 0
  - name: weighted, mixed clause lengths
    when: k == 0
  # The noise that pays on a small random formula never lets a large one get downhill.
  - name: large, one clause length
    when: variables > 5000
  - name: unweighted, one clause length
    when: weight_spread == 0
  - name: weighted, one clause length
    when: true
