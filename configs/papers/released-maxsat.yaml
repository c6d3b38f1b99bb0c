# The authors' MaxSAT programs, for `racetune bench`. They are taken from PATH. Each prints only the costs that it reaches.
version: 1
cutoff: 1s
instances: ../../../shared/instances/wpms-application
families:
  their-ccls:
    <<: &costs {result: {regex: '^o (\d+)'}, anytime: true}
    command: ccls {formula} {seed}
  their-satlike: {<<: *costs, command: 'satlike3 {formula} {seed}'}
  their-nuwls: {<<: *costs, command: 'nuwls {formula} {seed}'}
  their-spb: {<<: *costs, command: 'spb-maxsat {formula} {seed}'}
