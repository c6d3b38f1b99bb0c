# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: classes.yaml
objective: cost
seed: 1
runs: {tuning: 500, test: 72}
rows:
  - name: size below 41
    when: size < 41
    config: {x: 0.175}
    instances: 27
    test: {verdict: better, basis: cost, gain: 0.08243, low: 0.08012, high: 0.08536, margin: 0.01, instances: 13, wins: 13}
    runners_up:
      - config: {x: 0.187}
        behind: 0.0007431
        runs: 13
    advice:
      - 'More budget is unlikely to help: the model expects little gain from any other configuration.'
  - name: all others
    when: true
    config: {x: 0.8}
    instances: 29
    test: {verdict: better, basis: cost, gain: 0.08372, low: 0.08037, high: 0.08668, margin: 0.01, instances: 11, wins: 11}
    runners_up:
      - config: {x: 0.803}
        behind: 0.0008568
        runs: 8
    advice:
      - 'More budget is unlikely to help: the model expects little gain from any other configuration.'
rival: the defaults of the program
test: {verdict: better, basis: cost, gain: 0.08302, low: 0.0813, high: 0.08482, margin: 0.01, instances: 24, wins: 24}
versus_single: {verdict: better, basis: cost, gain: 0.1465, low: 0.08718, high: 0.2043, margin: 0.01, instances: 24, wins: 16, losses: 8}
looks: 1
ranges:
  size: [2, 80]
programs:
  - parameters: [x]
    switches:
      - template: '{value}'
