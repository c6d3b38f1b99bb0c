# Table 1 of the CCLS paper: its one parameter, for each of its three classes.
version: 1
families:
  ccls: {parameters: {variant: ccls}}
classes: ccls
start: paper
cutoff: 20000flips
budget: 600
instances:
  - ../../../shared/instances/wmax2sat
  - ../../../shared/instances/wmax3sat
  - ../../../shared/instances/frb
