version: 1
command: ./solver.sh {instance} {seed} {params}
result: {regex: 'cost (\d+)'}
parameters:
  x: {type: integer, range: [0, 100], default: 80}
instances: instances/*.txt
