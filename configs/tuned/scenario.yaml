# The job behind configs/tables/tuned.yaml. From the project's root:
#
#   configs/tuned/generate.sh
#   racetune tune configs/tuned/scenario.yaml --start paper --test-seeds 1 --out racetune-out-tuned
#   cp racetune-out-tuned/table.yaml configs/tables/tuned.yaml
#
# Of a large folder of like instances only a few are listed, so that no family outvotes the others.
version: 1
objective: score
cutoff: 5e7ticks
budget: 1500
seed: 1
classes: classes.yaml
families:
  ccls:
  g2wsat:
  # These runs are too short to tune the restarts of users' longer ones, so those keep the value that a longer job chose.
  satlike: {parameters: {patience: 400000}}
  nuwls: {parameters: {patience: 400000}}
  composed: {parameters: {escape: metropolis, schedule: falling, restart: none}}
start: # the winners of the job that learned the classes, and of a longer one
  - {family: nuwls, weighting: spb, t: 97, h_inc: 1, growth: 0.00012, rd: 0.05, rw: 0.8}
  - {family: composed, start: decimation}
  - {family: ccls, p: 0.16}
  - {family: nuwls, weighting: spb, t: 97, h_inc: 1, growth: 0.001, rd: 0.115, rw: 0.8}
  - {family: nuwls, weighting: spb, t: 200, h_inc: 28, growth: 0.011, rd: 0.08, rw: 0.6}
holdout: folder:maxclique,spot5,package-upgrade,wpms-crafted,factor,circuit-debug,gcp,spinglass,highgirth,wmaxcut,huge-3sat,torus,weighed-unseen
instances:
  - generated
  # with hard clauses
  - ../../../shared/instances/pms-application
  - ../../../shared/instances/wpms-application
  - ../../../shared/instances/planning
  - ../../../shared/instances/auctions/cat_*_1[03]0_*
  - ../../../shared/instances/seating/s[89]*
  - ../../../shared/instances/sum-colouring/g[89]??-*
  - ../../../shared/instances/wpmax2sat/*C4500_H150_2.*
  # without
  - ../../../shared/instances/bmc/bmc-ibm-[127].*
  - ../../../shared/instances/bmc/bmc-ibm-13.*
  - ../../../shared/instances/frb-sat/frb[345][05]-*-1.*
  - ../../../shared/instances/flat200/flat200-[15].*
  - ../../../shared/instances/uuf250/uuf250-0[12].*
  - ../../../shared/instances/maxcut-dimacs-mod/brock[48]00_1.*
  - ../../../shared/instances/blocksworld/*.[cd].*
  - ../../../shared/instances/logistics/*.[cd].*
  - ../../../shared/instances/lran/f?000.*
  - ../../../shared/instances/par16/par16-[12].*
  - ../../../shared/instances/ii/ii16[cd]1.*
  - ../../../shared/instances/setcover/scpcyc[01][780]_*
  - ../../../shared/instances/setcover/scpclr12*
  - ../../../shared/instances/frb/frb40-*
  - ../../../shared/instances/wmax2sat/s2v200c1800-2.*
  - ../../../shared/instances/wmax3sat/s3v110c1100-7.*
  - ../../../shared/instances/max3sat/s3v110c1100-7.*
  - ../../../shared/instances/maxcut-random/s2v220c2500-2.*
  - ../../../shared/instances/ramsey/*_n[12][03].*
  # held out
  - ../../../shared/instances/maxclique
  - ../../../shared/instances/spot5
  - ../../../shared/instances/package-upgrade
  - ../../../shared/instances/wpms-crafted
  - ../../../shared/instances/factor
  - ../../../shared/instances/circuit-debug
  - ../../../shared/instances/gcp
  - ../../../shared/instances/spinglass
  - ../../../shared/instances/highgirth/*-1.*
  - ../../../shared/instances/wmaxcut
