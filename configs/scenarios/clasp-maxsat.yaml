# clasp 3.3 (Debian's clasp) as an exact MaxSAT solver, tuned for the time to prove an optimum.
# Put WCNF files into instances/ beside this file, or let `racetune generate` make some.
version: 1

command: clasp --parse-maxsat --quiet=1 --seed={seed} {params} {formula}
spelling: "--{name}={value}"
result: maxsat

parameters:
  configuration: {values: [auto, frumpy, jumpy, tweety, handy, crafty, trendy], default: auto}
  # clasp takes a strategy and its tactics as one argument, which the tactics spell.
  strategy: {values: [bb, usc], default: bb, spelling: ""}
  descent:
    values: [lin, hier, inc, dec]
    default: lin
    when: strategy == "bb"
    spelling: "--opt-strategy=bb,{value}"
  relaxation:
    values: [oll, one, k, pmres, "oll,disjoint", "oll,succinct", "oll,stratify"]
    default: oll
    when: strategy == "usc"
    spelling: "--opt-strategy=usc,{value}"
  opt-usc-shrink:
    values: [auto, lin, inv, bin, rgs, exp, min]
    default: auto
    when: strategy == "usc"
    spelling: {auto: ""}
  opt-heuristic: {values: [auto, sign, model], default: auto, spelling: {auto: ""}}
  heuristic: {values: [auto, Berkmin, Vmtf, Vsids], default: auto, spelling: {auto: ""}}
  sign-def: {values: [auto, pos, neg, rnd], default: auto, spelling: {auto: ""}}

instances: instances/
objective: time
cutoff: 5s
budget: 600
