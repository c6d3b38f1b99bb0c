# The authors' SAT programs, for `racetune bench`. They are taken from PATH, and report their search time as docs/performance.md describes.
version: 1
kind: sat
objective: time
cutoff: 1s
instances: ../../../shared/instances/uf250
families:
  their-swcc:
    <<: &timed {result: {regex: 'search (\S+)'}, exit_codes: [0, 10], env: {SEARCH_SECONDS: 9}}
    command: swcc {formula} {seed}
  their-probsat: {<<: *timed, command: 'probsat {formula} {seed}'}
  their-walksat: {<<: *timed, command: 'ubcsat -alg walksat -i {formula} -seed {seed} -cutoff max'}
  their-novelty: {<<: *timed, command: 'ubcsat -alg adaptnovelty+ -i {formula} -seed {seed} -cutoff max'}
  their-g2wsat: {<<: *timed, command: 'ubcsat -alg adaptg2wsat -prom 1 -base 1 -i {formula} -seed {seed} -cutoff max'}
  their-irots: {<<: *timed, command: 'ubcsat -alg irots -i {formula} -seed {seed} -cutoff max'}
