# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: classes.yaml
objective: cost
seed: 1
runs: {tuning: 440, test: 0}
rows:
  - name: size below 41
    when: size < 41
    config: {x: 0.187}
    instances: 27
    runners_up:
      - config: {x: 0.346528}
        behind: 0.01706
        runs: 1
      - config: {x: 0.676398}
        behind: 0.1981
        runs: 1
  - name: all others
    when: true
    config: {x: 0.804979}
    instances: 29
    runners_up:
      - config: {x: 0.593127}
        behind: 0.02749
        runs: 1
      - config: {x: 0.312238}
        behind: 0.1785
        runs: 1
ranges:
  size: [2, 80]
programs:
  - parameters: [x]
    switches:
      - template: '{value}'
