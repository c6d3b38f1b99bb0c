# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
kind: maxsat
objective: cost
cutoff: 2000flips
seed: 3
runs: {tuning: 120, test: 24}
rows:
  - name: three
    when: k == 3
    config: {family: ccls, variant: dec, p: 0.45, dp: 0.04}
    instances: 4
    test: {verdict: worse, basis: cost, gain: -0.04866, low: -0.06894, high: -0.02837, margin: 0.01, instances: 2, losses: 2}
    runners_up:
      - config: {family: ccls, variant: dec, p: 0.42, dp: 0.2}
        behind: 0.04963
        runs: 2
  - name: two
    when: true
    config: {family: ccls, variant: dec, p: 0.2, dp: 0.2}
    instances: 4
    test: {verdict: inconclusive, basis: cost, gain: 0.002376, low: -0.1154, high: 0.1202, margin: 0.01, instances: 2, needed: 14, wins: 1, losses: 1}
    runners_up:
      - config: {family: ccls, variant: dec, p: 0.42, dp: 0.2}
        behind: 0.0005219
        runs: 2
rival: the papers' values
test: {verdict: inconclusive, basis: cost, gain: -0.02314, low: -0.07159, high: 0.02863, margin: 0.01, instances: 4, needed: 9, wins: 1, losses: 3}
versus_single: {verdict: inconclusive, basis: cost, gain: -0.01825, low: -0.07374, high: 0.04246, margin: 0.01, instances: 4, needed: 17, wins: 1, losses: 3}
looks: 1
ranges:
  variables: [200, 200]
  clauses: [1600, 1600]
  ratio: [8, 8]
  k: [2, 3]
  min_length: [2, 3]
  max_length: [2, 3]
  mean_length: [2, 3]
  weight_spread: [9, 9]
  mean_weight: [5.41688, 5.6125]
  hard_share: [0, 0]
  min_weight: [1, 1]
  max_weight: [10, 10]
  hard_clauses: [0, 0]
  soft_clauses: [1600, 1600]
  unit_share: [0, 0]
  binary_share: [0, 1]
  positive_share: [0.489792, 0.51625]
  mean_degree: [16, 24]
  min_degree: [7, 11]
  max_degree: [25, 42]
  degree_cv: [0.197686, 0.274574]
