# A racetune scenario. It runs as it is, on a toy program; replace that with yours.
#   racetune validate scenario.yaml     checks it and prints one sample command
#   racetune tune scenario.yaml
# Paths start at this file's folder. docs/own-solver.md describes every key.
version: 1

# The program. No shell runs it. {params} becomes the parameters; there are also {instance},
# {formula}, {seed}, {cutoff}, {cutoff_whole} and {scratch}.
# command: ./my-solver --seed {seed} {params} {instance}
command: >
  awk {params} -v seed={seed}
  'BEGIN { srand(seed); print "cost", (noise - 0.3)^2 + (restart != "luby") + 1 / depth + rand() / 100 }'

# How a parameter is written on the command line. The default is "--{name} {value}".
spelling: "-v {name}={value}"

# Where the result is. One of:
#   result: {regex: 'cost (\S+)'}    the last match in the output
#   result: {json: stats.cost}       a field of the last JSON object in the output
#   result: cputime                  the CPU time, measured by racetune
#   result: sat                      s and v lines; racetune checks the answer
#   result: maxsat                   o, s and v lines; racetune checks the answer
result: {regex: 'cost (\S+)'}
# exit_codes: [10, 20]               any other is a crash
# memory_limit: 4GB

# What to tune. The defaults are what the result is compared with.
parameters:
  noise: {type: real, range: [0, 1], default: 0.5}
  depth: {type: integer, range: [1, 100], log: true, default: 10}
  restart: {values: [none, luby, geometric], default: none}
  growth: {type: real, range: [1.1, 4], default: 1.5, when: restart == "geometric"}
forbidden:
  - restart == "none" && depth > 50
# parameter_file: space.pcs          or read the space from a PCS or irace file

# Files, folders or patterns. Some are held out, to test the result.
# instances: [instances/, more/*.cnf]
# test: held-out/

# cost (each instance counts alike), mean, score or time. Add `maximise: true` if more is better.
objective: cost
cutoff: 5s    # CPU time of one run
budget: 300   # runs, or a time such as 10m
