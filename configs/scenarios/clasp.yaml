# clasp 3.3 (Debian's clasp) as a SAT solver, tuned for run time. racetune checks each model.
# Put DIMACS files into instances/ beside this file, or let `racetune generate` make some.
# They may be compressed, since {formula} is a plain copy.
version: 1

command: clasp --seed={seed} {params} {formula}
spelling: "--{name}={value}"
result: sat

# The defaults are all of clasp's own: "auto" adds no argument.
parameters:
  configuration: {values: [auto, frumpy, jumpy, tweety, handy, crafty, trendy], default: auto}
  heuristic: {values: [auto, Berkmin, Vmtf, Vsids, Unit, None], default: auto, spelling: {auto: "", Vsids: ""}}
  decay:
    type: integer
    range: [70, 99]
    default: 95
    when: heuristic == "Vsids"
    spelling: "--heuristic=Vsids,{value}"
  sign-def: {values: [auto, pos, neg, rnd], default: auto, spelling: {auto: ""}}
  rand-freq: {type: real, range: [0, 0.5], digits: 2, default: 0, spelling: {0: ""}}
  lookahead: {values: [auto, atom], default: auto, spelling: {auto: ""}}
  restarts: {values: [auto, "no", luby], default: auto, spelling: {auto: "", luby: ""}}
  luby-unit:
    type: integer
    range: [10, 10000]
    log: true
    default: 100
    when: restarts == "luby"
    spelling: "--restarts=L,{value}"
  strengthen: {values: [auto, "no", local, recursive], default: auto, spelling: {auto: ""}}
  sat-prepro: {values: [auto, "no", 1, 2, 3], default: auto, spelling: {auto: ""}}

instances: instances/
objective: time
cutoff: 5s
budget: 600
