version: 1
command: awk -f solver.awk {instance} {seed} {params}
spelling: "{value}"
result: {regex: 'cost (.+)'}
instance_list: instances.txt
features: features.csv
parameters:
  x: {type: real, range: [0, 1], default: 0.5}
