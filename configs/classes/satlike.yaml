# The classes by which the released SATLike program (Lei and Cai) sets its parameters. The paper
# goes by benchmark category, which a file does not tell. Use them with `tune --classes satlike`.
version: 1
classes:
  - name: unweighted, small
    when: max_weight <= 1 && variables < 1100
  - name: unweighted, large
    when: max_weight <= 1
  - name: heavy weights, small
    when: mean_weight > 10000 && variables <= 2000
  - name: heavy weights, large
    when: mean_weight > 10000
  - name: weighted, small
    when: variables <= 2000
  - name: weighted, large
    when: true
