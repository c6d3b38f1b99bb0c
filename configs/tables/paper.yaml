# The values that the papers' authors chose: SATLike where there are hard clauses, and CCLS elsewhere.
#
# SATLike: Lei and Cai, "Solving (Weighted) Partial MaxSAT by Dynamic Local Search for SAT", section 5.1.
# Its settings for industrial benchmarks go to large instances, by the limits of the released program.
#
# CCLS: Luo, Cai, Wu, Jie and Su, "CCLS: An Efficient Local Search Algorithm for Weighted Maximum
# Satisfiability", Table 1, and section 5.5 for unweighted instances.
version: 1
rows:
  - name: partial, small
    when: hard_clauses > 0 && max_weight <= 1 && variables < 1100
    config: {family: satlike, t: 15, sp: 0.01, h_inc: 2, zeta: 1, init: propagation}
  - name: partial, large
    when: hard_clauses > 0 && max_weight <= 1
    config: {family: satlike, t: 42, sp: 0.000003, h_inc: 1, zeta: 400, init: propagation}
  - name: weighted partial, heavy, small
    when: hard_clauses > 0 && mean_weight > 10000 && variables <= 2000
    config: {family: satlike, t: 15, sp: 0.01, h_inc: 300, zeta: 500, init: random}
  - name: weighted partial, heavy, large
    when: hard_clauses > 0 && mean_weight > 10000
    config: {family: satlike, t: 15, sp: 0.0001, h_inc: 300, zeta: 500, init: random}
  - name: weighted partial, small
    when: hard_clauses > 0 && variables <= 2000
    config: {family: satlike, t: 15, sp: 0.01, h_inc: 3, zeta: 1, init: random}
  - name: weighted partial, large
    when: hard_clauses > 0
    config: {family: satlike, t: 15, sp: 0.0001, h_inc: 3, zeta: 1, init: random}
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
