# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 1.5e8ticks
tick_version: 1
seed: 1
runs: {tuning: 2400, test: 198}
rows:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
    config:
      family: nuwls
      weighting: nuwls
      t: 40
      rd: 0.036
      rw: 0.73
      h_inc: 10
      s_inc: 10
      s_avg: 3000
      delta: 680
      hsp: 0.001
      ssp: 0.00000099
      patience: 300000
    instances: 31
    test: {verdict: inconclusive, basis: effort, gain: 0.1369, low: -0.4273, high: 0.6849, margin: 0.05, instances: 11, needed: 139, wins: 6, losses: 5}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 30
          rd: 0.1
          rw: 0.65
          h_inc: 2
          s_inc: 30
          s_avg: 60
          delta: 700
          hsp: 0.000002
          ssp: 0.000002
          patience: 3800000
        behind: 0.09755
        runs: 13
    advice:
      - nuwls.patience = 300000 is at the lower edge of its range [300000, 10000000] log, and results improve towards it. Widen the range if you can.
  - name: weighted partial
    when: hard_clauses > 0
    config:
      family: nuwls
      weighting: nuwls
      t: 110
      rd: 0.06
      rw: 0.43
      h_inc: 17
      s_inc: 15
      s_avg: 1000
      delta: 80
      hsp: 0.0003
      ssp: 0.0006
      patience: 400000
    instances: 37
    test: {verdict: better, basis: score, gain: 0.264, low: 0.07054, high: 0.4902, margin: 0.01, instances: 23, wins: 7, ties: 15, losses: 1}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 200
          rd: 0.036
          rw: 0.48
          h_inc: 16
          s_inc: 32
          s_avg: 1300
          delta: 200
          hsp: 0.00013
          ssp: 0.0005
          patience: 10000000
        behind: 0.1031
        runs: 12
  - name: unweighted, one clause length
    when: weight_spread == 0 && k > 0
    config:
      family: nuwls
      weighting: nuwls
      t: 1
      rd: 0.2
      rw: 0.09
      h_inc: 5
      s_inc: 200
      s_avg: 40
      delta: 530
      hsp: 0.02
      ssp: 0.0003
      patience: 10000000
    instances: 12
    test: {verdict: inconclusive, basis: score, gain: 0.3214, low: -1, high: 1, margin: 0.01, instances: 2, needed: 6, wins: 2}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 1
          rd: 0.2
          rw: 0.6
          h_inc: 2
          s_inc: 30
          s_avg: 3000
          delta: 200
          hsp: 0.0000006
          ssp: 0.0002
          patience: 370000
        behind: 0.09293
        runs: 16
  - name: unweighted
    when: weight_spread == 0
    config:
      family: nuwls
      weighting: nuwls
      t: 97
      rd: 0.036
      rw: 0.72
      h_inc: 2
      s_inc: 2
      s_avg: 120
      delta: 200
      hsp: 0.002
      ssp: 0.0005
      patience: 10000000
    instances: 18
    test: {verdict: better, basis: score, gain: 0.3146, low: 0.07093, high: 0.5752, margin: 0.01, instances: 17, wins: 7, ties: 9, losses: 1}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 10
          rd: 0.036
          rw: 0.73
          h_inc: 700
          s_inc: 2
          s_avg: 30
          delta: 900
          hsp: 0.000001
          ssp: 0.0035
          patience: 1000000
        behind: 0.04427
        runs: 13
  - name: weighted, one clause length
    when: k > 0
    config:
      family: satlike
      weighting: pms
      t: 15
      sp: 0.01
      h_inc: 8
      zeta: 1
      init: propagation
      undo: false
      rd: 0
      rw: 0.53
      restarts: false
    instances: 8
    test: {verdict: worse, basis: effort, gain: -0.5713, low: -0.9975, high: -0.001933, margin: 0.05, instances: 12, wins: 2, losses: 10}
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 30
          sp: 0.02
          h_inc: 4
          zeta: 1
          init: propagation
          undo: false
          rd: 0
          rw: 0.2
          restarts: false
        behind: -0.001213
        runs: 15
  - name: weighted
    when: true
    config:
      family: amls
      variant: amls1
      tenure: fixed
      tl: 8
      tr: 1
      theta: 0.1667
      phi: 0.07
      wp_max: 0.3
      maxpert: 30
      mu: 15
      lambda: 1
      lambda_spread: 10
    instances: 9
    test: {verdict: untested}
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 25
          sp: 0.02
          h_inc: 2
          zeta: 1
          init: propagation
          undo: false
          rd: 0
          rw: 0.3
          restarts: false
        behind: 0.002225
        runs: 13
rival: the start, paper
test: {verdict: better, basis: score, gain: 0.1857, low: 0.09122, high: 0.2928, margin: 0.01, instances: 65, wins: 21, ties: 39, losses: 5}
versus_single: {verdict: better, basis: score, gain: 0.07826, low: 0.005963, high: 0.1589, margin: 0.01, instances: 65, wins: 20, ties: 40, losses: 5}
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
