# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 5e7ticks
tick_version: 1
seed: 1
runs: {tuning: 662, test: 0}
rows:
  - name: all instances
    when: true
    config:
      family: nuwls
      weighting: nuwls
      t: 5
      rd: 0.071
      rw: 0.758
      h_inc: 1
      s_inc: 54
      s_avg: 3465
      delta: 27
      hsp: 0.00000763004
      ssp: 0.00144477
      patience: 23364
    instances: 114
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 42
          sp: 0.000003
          h_inc: 1
          zeta: 400
          init: propagation
          rd: 0.01
          rw: 0.091
          restarts: false
        behind: 0.09026
        runs: 4
      - config:
          family: amls
          variant: amls1
          tenure: proportional
          tp: 0.001
          tr: 13
          theta: 0.0139
          phi: 0.034
          wp_max: 0.265
          maxpert: 2
          mu: 11
          lambda: 12
          lambda_spread: 25
        behind: 0.2312
        runs: 1
      - config: {family: ccls, variant: ccls, p: 0.1}
        behind: 0.2542
        runs: 28
      - config:
          family: satlike
          weighting: alt1
          t: 3
          sp: 0.000000233575
          h_inc: 1
          init: random
          rd: 0.015
          rw: 0.583
          restarts: false
        behind: 0.271
        runs: 1
    advice:
      - nuwls.h_inc = 1 is at the lower edge of its range [1, 1000] log; a wider range may do better.
ranges:
  variables: [101, 62759]
  clauses: [363, 323700]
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
