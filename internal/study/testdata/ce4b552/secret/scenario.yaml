version: 1
command: sh solver.sh {params}
result: {regex: "cost (.+)"}
env: {LICENCE_KEY: dummy-4711}
parameters:
  mode: {values: [a, b, c], default: a}
