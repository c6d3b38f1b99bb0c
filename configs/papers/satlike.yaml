# The four parameters of the SATLike paper, its start and hard_first, for each class of the released program.
version: 1
families:
  satlike: {parameters: {weighting: pms, undo: false, rd: 0, rw: 0, restarts: false}}
classes: satlike
start: paper
cutoff: 2e7ticks
budget: 900
instances:
  - ../../../shared/instances/pms-application
  - ../../../shared/instances/seating
  - ../../../shared/instances/maxclique
  - ../../../shared/instances/wpms-application
  - ../../../shared/instances/wpms-crafted
  - ../../../shared/instances/planning
  - ../../../shared/instances/package-upgrade
  - ../../../shared/instances/sum-colouring
