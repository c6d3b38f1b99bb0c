# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 2e8ticks
tick_version: 1
seed: 1
runs: {tuning: 4400, test: 198}
rows:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
    config:
      family: nuwls
      weighting: nuwls
      t: 25
      rd: 0.2
      rw: 0.48
      h_inc: 28
      s_inc: 210
      s_avg: 7000
      delta: 900
      hsp: 0.0003
      ssp: 0.00000017
      patience: 470000
    instances: 31
    test: {verdict: inconclusive, basis: effort, gain: 0.1788, low: -0.3934, high: 0.7282, margin: 0.05, instances: 11, needed: 83, wins: 6, losses: 5}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 6
          rd: 0.2
          rw: 0.48
          h_inc: 28
          s_inc: 300
          s_avg: 8000
          delta: 200
          hsp: 0.000068
          ssp: 0.00000099
          patience: 330000
        behind: -0.002074
        runs: 12
  - name: weighted partial
    when: hard_clauses > 0
    config:
      family: nuwls
      weighting: nuwls
      t: 10
      rd: 0.2
      rw: 0.53
      h_inc: 28
      s_inc: 50
      s_avg: 1800
      delta: 90
      hsp: 0.000068
      ssp: 0.000033
      patience: 300000
    instances: 37
    test: {verdict: inconclusive, basis: score, gain: 0.1332, low: -0.01545, high: 0.3324, margin: 0.01, instances: 23, needed: 28, wins: 6, ties: 16, losses: 1}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 97
          rd: 0.2
          rw: 0.48
          h_inc: 28
          s_inc: 300
          s_avg: 3000
          delta: 60
          hsp: 0.000068
          ssp: 0.00000099
          patience: 300000
        behind: -0.05355
        runs: 11
  - name: unweighted, one clause length
    when: weight_spread == 0 && k > 0
    config:
      family: nuwls
      weighting: nuwls
      t: 1
      rd: 0.036
      rw: 0.8
      h_inc: 28
      s_inc: 2
      s_avg: 2
      delta: 850
      hsp: 0.000001
      ssp: 0.0009
      patience: 3200000
    instances: 12
    test: {verdict: inconclusive, basis: score, gain: 0.07143, low: -0.8362, high: 0.979, margin: 0.01, instances: 2, needed: 10, wins: 1, ties: 1}
    runners_up:
      - config:
          family: amls
          variant: amls1
          tenure: fixed
          tl: 15
          tr: 15
          theta: 0.1667
          phi: 0.2
          wp_max: 0.2
          maxpert: 4
          mu: 15
          lambda: 20
          lambda_spread: 50
        behind: 0.008623
        runs: 7
  - name: unweighted
    when: weight_spread == 0
    config:
      family: nuwls
      weighting: nuwls
      t: 150
      rd: 0.2
      rw: 0.36
      h_inc: 1
      s_inc: 5
      s_avg: 150
      delta: 500
      hsp: 0.000068
      ssp: 0.0008
      patience: 400000
    instances: 18
    test: {verdict: inconclusive, basis: score, gain: 0.2304, low: -0.05912, high: 0.5182, margin: 0.01, instances: 17, needed: 25, wins: 6, ties: 9, losses: 2}
    runners_up:
      - config:
          family: nuwls
          weighting: nuwls
          t: 94
          rd: 0.007
          rw: 0.047
          h_inc: 30
          s_inc: 1
          s_avg: 397
          delta: 550
          hsp: 0.000068
          ssp: 0.002
          patience: 10000000
        behind: 0.133
        runs: 10
  - name: weighted, one clause length
    when: k > 0
    config:
      family: irots
      variant: irots
      tenure_share: 0.04
      spread: 0.6
      stale: 30
      patience: 0.25
      perturbation: 0.5
      accept_worse: 0.1
    instances: 8
    test: {verdict: better, basis: effort, gain: 0.437, low: 0.1828, high: 0.706, margin: 0.05, instances: 12, wins: 9, losses: 3}
    runners_up:
      - config:
          family: irots
          variant: irots
          tenure_share: 0.1
          spread: 0.25
          stale: 10
          patience: 0.25
          perturbation: 0.9
          accept_worse: 0.1
        behind: 0.02132
        runs: 7
  - name: weighted
    when: true
    config:
      family: amls
      variant: amls2
      tenure: fixed
      tl: 7
      tr: 3
      theta: 2
      phi: 0.016
      wp_max: 0.3
      maxpert: 2
      mu: 2
      lambda: 9
      lambda_spread: 50
    instances: 9
    test: {verdict: untested}
    runners_up:
      - config:
          family: amls
          variant: amls1
          tenure: fixed
          tl: 10
          tr: 2
          theta: 0.1667
          phi: 0.05
          wp_max: 0.23
          maxpert: 4
          mu: 15
          lambda: 15
          lambda_spread: 50
        behind: 0.009257
        runs: 6
rival: the start (paper)
test: {verdict: better, basis: score, gain: 0.1105, low: 0.02206, high: 0.2096, margin: 0.01, instances: 65, wins: 19, ties: 42, losses: 4}
versus_single: {verdict: inconclusive, basis: score, gain: 0.03029, low: -0.003645, high: 0.08258, margin: 0.01, instances: 65, needed: 81, wins: 11, ties: 51, losses: 3}
looks: 2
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
