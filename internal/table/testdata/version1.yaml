# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
kind: maxsat
objective: cost
cutoff: 100000flips
test_cutoff: 1e6flips
tick_version: 1
seed: 18446744073709551615
runs: {tuning: 2000, test: 240}
rows:
  - name: weighted 2-SAT
    when: k == 2 && weight_spread < 800
    config: {family: ccls, variant: ccls, p: 0.31}
    instances: 40
    test: {verdict: better, basis: cost, gain: 0.0123, low: 0.004, high: 0.0206, margin: 0.01, instances: 12, wins: 10, ties: 1, losses: 1}
    runners_up:
      - config: {family: ccls, variant: ccls, p: 0.35}
        behind: 0.0012
        runs: 48
    advice:
      - p is at the edge of its range
  - name: odd folder
    when: false
    config: {family: mine, luby: false, level: "007"}
    instances: 2
    test: {verdict: untested}
    members:
      - 9f86d081
  - name: other
    when: true
    config:
      family: satlike
      weighting: pms
      t: 15
      sp: 3e-06
      h_inc: 300
      zeta: 500
      init: propagation
      restarts: false
    instances: 30
    test: {verdict: inconclusive, basis: effort, gain: 0.1, low: -0.05, high: 0.25, margin: 0.05, instances: 9, needed: 21, wins: 6, losses: 3}
rival: the paper table
test: {verdict: better, basis: cost, gain: 0.007, low: 0.002, high: 0.012, margin: 0.01, instances: 21, wins: 16, ties: 1, losses: 4}
versus_single: {verdict: same, basis: cost, gain: 0.001, low: -0.002, high: 0.004, margin: 0.01, instances: 21, wins: 11, losses: 10}
looks: 2
ranges:
  variables: [100, 140]
  k: [2, 3]
  weight_spread: [9, 9]
programs:
  - family: mine
    parameters: [luby, level, unit]
    switches:
      - parameter: luby
        values:
          "false": -no-luby
          "true": -luby
