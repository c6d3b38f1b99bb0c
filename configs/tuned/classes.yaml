# The rules that racetune learned on scenario.yaml's training instances, with
# --classes learn --max-rows 8 --budget 6000. Another such job kept the classes of paper.
version: 1
classes:
  - name: one clause length, ratio 5 or more
    when: k != 0 && ratio >= 5
  - name: no hard clauses, degree cv below 0.6
    when: hard_share == 0 && degree_cv < 0.6
  - name: all others
    when: true
