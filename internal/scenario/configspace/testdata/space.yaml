conditions:
- child: a-luby
  parent: algo
  type: IN
  values:
  - tabu
  - walk
- child: bias
  parent: size
  type: NEQ
  value: 8
- child: noise
  conditions:
  - child: noise
    conditions:
    - child: noise
      parent: algo
      type: EQ
      value: walk
    - child: noise
      parent: effort
      type: GT
      value: low
    type: AND
  - child: noise
    parent: lo
    type: LT
    value: 3
  type: OR
- child: deep
  parent: noise
  type: GT
  value: 0.005
- child: style
  parent: a-luby
  type: NEQ
  value: true
forbiddens:
- clauses:
  - name: algo
    type: EQUALS
    value: tabu
  - name: effort
    type: IN
    values: !!python/tuple
    - low
    - high
  type: AND
- left: lo
  right: hi
  type: RELATION_GT
- clauses:
  - name: a-luby
    type: EQUALS
    value: false
  - name: size
    type: EQUALS
    value: 32
  type: AND
format_version: 0.4
hyperparameters:
- choices:
  - tabu
  - walk
  - greedy
  default_value: walk
  meta: null
  name: algo
  type: categorical
  weights:
  - 1
  - 2
  - 1
- default_value: mid
  meta: null
  name: effort
  sequence:
  - low
  - mid
  - high
  type: ordinal
- default_value: 10
  log: true
  lower: 1
  meta: null
  name: hi
  type: uniform_int
  upper: 100
- default_value: 2
  log: false
  lower: 1
  meta: null
  name: lo
  type: uniform_int
  upper: 9
- meta: null
  name: mode
  type: constant
  value: fast
- default_value: 2
  meta: null
  name: size
  sequence:
  - 2
  - 8
  - 32
  type: ordinal
- choices:
  - true
  - false
  default_value: true
  meta: null
  name: a-luby
  type: categorical
  weights: null
- default_value: 2
  log: false
  lower: 0
  meta: null
  name: bias
  type: uniform_int
  upper: 4
- default_value: 0.01
  log: true
  lower: 1.0e-05
  meta: null
  name: noise
  type: uniform_float
  upper: 1.0
- default_value: 0.5
  log: false
  lower: 0.0
  meta: null
  mu: 0.5
  name: deep
  sigma: 0.1
  type: normal_float
  upper: 1.0
- choices:
  - null
  - 'yes'
  - 2
  default_value: null
  meta: null
  name: style
  type: categorical
  weights: null
name: null
python_module_version: 1.2.0
