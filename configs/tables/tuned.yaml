# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 2e8ticks
tick_version: 1
seed: 1
runs: {tuning: 6000, test: 198}
rows:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.001
      patience: 400000
    instances: 31
    test: {verdict: better, basis: effort, gain: 0.5571, low: 0.02429, high: 0.9926, margin: 0.05, instances: 11, wins: 9, losses: 2}
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.1
          rw: 0.8
          h_inc: 1
          growth: 0.001
          patience: 360000
        behind: 0.003663
        runs: 12
    advice:
      - 'More budget is unlikely to help: the model expects little gain from any other configuration.'
  - name: weighted partial
    when: hard_clauses > 0
    config:
      family: nuwls
      weighting: spb
      t: 200
      rd: 0.08
      rw: 0.6
      h_inc: 28
      growth: 0.011
      patience: 460000
    instances: 37
    test: {verdict: inconclusive, basis: score, gain: 0.0909, low: -0.0892, high: 0.288, margin: 0.01, instances: 23, needed: 83, wins: 6, ties: 15, losses: 2}
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.09
          rw: 0.48
          h_inc: 28
          growth: 0.02
          patience: 10000000
        behind: 0.01125
        runs: 12
    advice:
      - 'More budget is unlikely to help: the model expects little gain from any other configuration.'
  - name: unweighted, mixed clause lengths
    when: weight_spread == 0 && k == 0
    config:
      family: nuwls
      weighting: spb
      t: 115
      rd: 0.2
      rw: 0.72
      h_inc: 28
      growth: 0.002
      patience: 390000
    instances: 18
    test: {verdict: inconclusive, basis: score, gain: 0.2489, low: -0.02264, high: 0.5259, margin: 0.01, instances: 17, needed: 20, wins: 6, ties: 9, losses: 2}
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.15
          rw: 0.73
          h_inc: 28
          growth: 0.001
          patience: 300000
        behind: -0.09783
        runs: 12
  - name: weighted, mixed clause lengths
    when: k == 0
    config:
      family: nuwls
      weighting: spb
      t: 9
      rd: 0.036
      rw: 0.1
      h_inc: 28
      growth: 0.003
      patience: 380000
    instances: 15
    test: {verdict: untested}
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 8
          rd: 0.036
          rw: 0.08
          h_inc: 3
          growth: 0.001
          patience: 500000
        behind: 0.1312
        runs: 13
  - name: large, one clause length
    when: variables > 5000
    config:
      family: irots
      variant: irots
      tenure_share: 0.08
      spread: 0.7
      stale: 67
      patience: 0.25
      perturbation: 0.03
      accept_worse: 0.04
    instances: 8
    test: {verdict: untested}
    runners_up:
      - config:
          family: irots
          variant: irots
          tenure_share: 0.08
          spread: 0.6
          stale: 260
          patience: 0.25
          perturbation: 0.9
          accept_worse: 0.1
        behind: -0.008152
        runs: 12
  - name: unweighted, one clause length
    when: weight_spread == 0
    config:
      family: satlike
      weighting: pms
      t: 15
      sp: 0.0005
      h_inc: 11
      zeta: 300
      init: propagation
      undo: false
      hard_first: false
      rd: 0.2
      rw: 0.42
      restarts: true
      patience: 5000000
    instances: 12
    test: {verdict: inconclusive, basis: score, gain: 0.07143, low: -0.8362, high: 0.979, margin: 0.01, instances: 2, needed: 10, wins: 1, ties: 1}
    runners_up:
      - config: {family: angs, forbid: cc, theta: 0.001, phi: 0.83}
        behind: -0.0897
        runs: 12
  - name: weighted, one clause length
    when: true
    config:
      family: satlike
      weighting: pms
      t: 15
      sp: 0.04
      h_inc: 1
      zeta: 2
      init: random
      undo: false
      hard_first: true
      rd: 0.2
      rw: 0
      restarts: false
    instances: 8
    test: {verdict: inconclusive, basis: effort, gain: -0.06386, low: -0.5534, high: 0.441, margin: 0.05, instances: 12, needed: 562, wins: 6, losses: 6}
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 15
          sp: 0.01
          h_inc: 2
          zeta: 1
          init: propagation
          undo: false
          hard_first: false
          rd: 0.1
          rw: 0
          restarts: false
        behind: -0.0001748
        runs: 12
rival: the start (paper)
test: {verdict: better, basis: score, gain: 0.09991, low: 0.007526, high: 0.2003, margin: 0.01, instances: 65, wins: 20, ties: 40, losses: 5}
versus_single: {verdict: inconclusive, basis: score, gain: -0.002154, low: -0.06582, high: 0.06041, margin: 0.01, instances: 65, needed: 3980, wins: 9, ties: 48, losses: 8}
looks: 1
ranges:
  variables: [45, 62759]
  clauses: [330, 323700]
  ratio: [0.810268, 63.6476]
  k: [0, 4]
  min_length: [1, 4]
  max_length: [2, 1157]
  mean_length: [1.89163, 49.8505]
  weight_spread: [0, 852164]
  mean_weight: [1, 426409]
  hard_share: [0, 0.999429]
  min_weight: [1, 562]
  max_weight: [1, 852165]
  hard_clauses: [0, 183106]
  soft_clauses: [15, 323700]
  unit_share: [0, 0.4]
  binary_share: [0, 1]
  positive_share: [0.00791795, 0.996094]
  mean_degree: [3.21652, 256]
  min_degree: [1, 256]
  max_degree: [7, 2834]
  degree_cv: [0, 5.70901]
