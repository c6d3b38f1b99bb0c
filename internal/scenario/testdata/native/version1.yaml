# A scenario of version 1 that uses most keys. Later versions of racetune must still read it.
version: 1
families:
  mine:
    command: sh "my solver.sh" {params} --seed={seed} {instance}
    spelling: "-{name}={value}"
    result: {regex: '^best (\d+)'}
    exit_codes: [0, 10]
    env: {THREADS: 1}
    timeout: 1.5m
    grace: 2s
    memory_limit: 64MiB
    retries: 2
    parameters:
      level: [010, no, "a b"]
      luby: {type: boolean, default: yes, spelling: {yes: -luby, no: ""}}
      unit: {type: integer, range: [1, 10k], log: true, default: 100, when: luby == true}
      part: {type: real, range: [0, unit], default: 0.5, digits: 2}
      threads: 1
    forbidden: level == "no" && !luby
  other:
    command: [echo, {formula}]
    result: {json: stats.cost}
    parameter_file: space.pcs
    parameters:
      depth: [10, 20]
      mode: fast
  CCLS:
    parameters:
      p: [0.5, 0.9]
  walksat:
start:
  - {family: mine, level: a b}
  - {family: ccls, p: 0.6}
instances: formulas/*.cnf
test_list: test.txt
objective: time
penalty: 2
cutoff: 90s
budget: 10m
cpu_budget: 1h
seed: 7
workers: 3
classes: none
test_cutoff: 5m
