# The classes of Table 1 in Luo, Cai, Wu, Jie and Su, "CCLS: An Efficient Local Search
# Algorithm for Weighted Maximum Satisfiability". Use them with `tune --classes ccls`.
version: 1
classes:
  - name: weighted 2-SAT
    when: k == 2 && max_weight > 1 && weight_spread < 800
  - name: weighted 3-SAT
    when: k == 3 && max_weight > 1 && weight_spread < 800
  - name: other
    when: true
