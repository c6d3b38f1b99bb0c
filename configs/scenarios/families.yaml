# An outside MaxSAT solver racing against built-in families, some of them with changed ranges.
# Put WCNF or CNF files into instances/ beside this file, or let `racetune generate` make some.
version: 1

families:
  # racetune stops clasp at the cutoff with SIGTERM, and checks the last assignment it printed.
  clasp:
    command: clasp --parse-maxsat --quiet=1,0 --seed={seed} {params} {formula}
    spelling: "--{name}={value}"
    result: maxsat
    parameters:
      configuration: {values: [auto, frumpy, jumpy, crafty, trendy], default: auto}
      opt-strategy: {values: ["bb,lin", "bb,hier", "bb,inc", "bb,dec"], default: "bb,lin"}
  ccls:
    parameters:
      p: [0.05, 0.5]
  walksat:

start:
  - {family: ccls, p: 0.2}

instances: instances/
objective: cost
cutoff: 1s
budget: 400
