# Add to .gitlab-ci.yml. It expects racetune's source as the submodule tools/racetune,
# and scenario.yaml, table.yaml and baseline.yaml in tuning/. If the solver has the table compiled in, add --bare.
tuning:
  image: golang:1.26
  variables:
    GIT_SUBMODULE_STRATEGY: normal
    RETUNE: "0"
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_PIPELINE_SOURCE == "schedule" # also asks whether the table is stale
      variables:
        RETUNE: "1000"
  script:
    - go install -C tools/racetune ./cmd/racetune
    - make
    - >
      racetune check tuning/scenario.yaml --table tuning/table.yaml --baseline tuning/baseline.yaml
      --retune "$RETUNE" --junit check.xml --markdown check.md
  allow_failure:
    exit_codes: 3 # a stale table is a warning; a regression fails
  artifacts:
    when: always
    paths: [check.md, proposed-table.yaml]
    reports:
      junit: check.xml
