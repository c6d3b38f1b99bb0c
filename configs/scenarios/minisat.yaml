# MiniSat 2.2 (Debian's minisat), tuned for run time. It prints no model, so its CPU time is the result.
# Put DIMACS files, plain or gzipped, into instances/ beside this file, or let `racetune generate` make some.
version: 1

command: minisat -verb=0 -rnd-seed={seed} {params} {instance}
spelling: "-{name}={value}"
result: cputime
exit_codes: [10, 20]

parameters:
  var-decay: {type: real, range: [0.5, 0.999], default: 0.95}
  cla-decay: {type: real, range: [0.9, 0.9999], default: 0.999}
  rnd-freq: {type: real, range: [0, 0.5], default: 0}
  rnd-init: {type: boolean, default: false, spelling: {true: -rnd-init, false: -no-rnd-init}}
  luby: {type: boolean, default: true, spelling: {true: -luby, false: -no-luby}}
  rfirst: {type: integer, range: [1, 10000], log: true, default: 100}
  rinc: {type: real, range: [1.1, 4], default: 2}
  phase-saving: {values: [0, 1, 2], default: 2}
  ccmin-mode: {values: [0, 1, 2], default: 2}
  elim: {type: boolean, default: true, spelling: {true: -elim, false: -no-elim}}
  grow: {type: integer, range: [0, 16], default: 0, when: elim == true}

instances: instances/
objective: time
cutoff: 5s
budget: 600
