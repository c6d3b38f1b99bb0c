# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0+206deb87cb9b
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 5e7ticks
tick_version: 1
seed: 1
runs: {tuning: 1500, test: 206}
rows:
  - name: one clause length, ratio 5 or more
    when: k != 0 && ratio >= 5
    changed:
      family: composed
      start: decimation
      escape: metropolis
      schedule: falling
      temperature: 0.3
      final: 0.05
    config:
      family: composed
      start: decimation
      escape: metropolis
      schedule: falling
      temperature: 0.3
      final: 0.05
      restart: none
    defaults: {family: composed, schedule: fixed, restart: none}
    replaces: ccls, satlike
    instances: 41
    test: {verdict: inconclusive, basis: score, gain: -0.0153, low: -0.2085, high: 0.0838, margin: 0.01, instances: 17, needed: 613, wins: 5, ties: 10, losses: 2, reached: {measure: score, ours: 0.9471545373, baseline: 0.9618725712, runs: 17, solved: 17, baseline_solved: 17}}
    checksum: 27763dcf8f
    runners_up:
      - config:
          family: composed
          start: random
          escape: metropolis
          schedule: falling
          temperature: 0.3
          final: 0.05
          restart: none
        behind: -0.003175
        runs: 14
      - config: {family: ccls, variant: ccls, p: 0.1}
        behind: 0.083
        runs: 14
  - name: no hard clauses, degree cv below 0.6
    when: hard_share == 0 && degree_cv < 0.6
    changed: {p: 0.1}
    config: {family: ccls, variant: ccls, p: 0.1}
    defaults: {family: ccls, variant: ccls}
    instances: 28
    test: {verdict: inconclusive, basis: score, gain: -0.06149, low: -0.2673, high: 0.1713, margin: 0.01, instances: 15, needed: 42, ties: 13, losses: 2, reached: {measure: score, ours: 0.9385140539, baseline: 1, runs: 15, solved: 15, baseline_solved: 15}}
    checksum: 47bb36f5b1
    runners_up:
      - config:
          family: g2wsat
          promising: oldest
          lookahead: true
          walk: 0.39
          theta: 0.01
          phi: 0.3
        behind: 0.03299
        runs: 13
      - config: {family: ccls, variant: ccls, p: 0.42}
        behind: 0.02778
        runs: 14
  - name: all others
    when: true
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.05
      rw: 0.8
      h_inc: 1
      growth: 0.00012
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.05
      rw: 0.8
      h_inc: 1
      growth: 0.00012
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, patience: 10000000}
    replaces: ccls, satlike
    instances: 71
    test: {verdict: better, basis: score, gain: 0.2689, low: 0.1109, high: 0.4338, margin: 0.01, instances: 40, wins: 19, ties: 19, losses: 2, reached: {measure: score, ours: 0.975583699, baseline: 0.7198491371, runs: 41, solved: 40, baseline_solved: 33}}
    checksum: 98b2a22857
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 15
          sp: 0.0001
          h_inc: 3
          zeta: 1
          init: random
          undo: false
          hard_first: false
          rd: 0
          rw: 0
          restarts: false
        behind: 0.2239
        runs: 17
      - config:
          family: nuwls
          weighting: spb
          t: 140
          rd: 0.2
          rw: 0.8
          h_inc: 30
          growth: 0.000015
          patience: 400000
        behind: -0.008005
        runs: 15
rival: the start (paper)
test: {verdict: better, basis: score, gain: 0.1346, low: 0.0359, high: 0.2416, margin: 0.01, instances: 72, wins: 24, ties: 42, losses: 6, reached: {measure: score, ours: 0.9613461589, baseline: 0.8337760045, runs: 73, solved: 72, baseline_solved: 65}}
versus_single: {verdict: inconclusive, basis: score, gain: -0.01313, low: -0.1, high: 0.07082, margin: 0.01, instances: 72, needed: 2849, wins: 21, ties: 42, losses: 9, reached: {measure: score, ours: 0.9125518678, baseline: 0.9245063299, runs: 73, solved: 72, baseline_solved: 70}}
looks: 1
ranges:
  variables: [40, 62759]
  clauses: [330, 184049]
  ratio: [0.810268, 65.455]
  k: [0, 5]
  min_length: [1, 5]
  max_length: [2, 1157]
  mean_length: [1.89163, 49.8505]
  weight_spread: [0, 852164]
  mean_weight: [1, 426409]
  hard_share: [0, 0.999429]
  min_weight: [1, 562]
  max_weight: [1, 852165]
  hard_clauses: [0, 183106]
  soft_clauses: [15, 131973]
  unit_share: [0, 0.4]
  binary_share: [0, 1]
  positive_share: [0.0075864, 0.996094]
  mean_degree: [3.21652, 256]
  min_degree: [1, 256]
  max_degree: [7, 1093]
  degree_cv: [0, 5.70901]
checksum: a9a89f72bb
trained_on: 00bdff3e30 018f5568ca 0307a3c1b0 0679c5a6ca 099972ff83 0a58996742 1127aa6509 124ccc9876 12623b15ea 1b49166001 1c102a2da2 1da7bf4929 1dd655e59d 1f4bd3f5ba 1feb232505 20c045e823 222a797f79 2335298b38 2781f8cba3 295691da7b 2990d7e6fa 299bfb9583 2bffc52ff1 2d417da7c3 2e420191a7 30ad68f67f 31a7157592 3433c5046c 34926e21e0 3642b54207 399c8a3797 3a483d9820 3c4d28bc6d 3d4c6f236f 420c0713f1 43a6bf5281 4429bcaf76 45a2b4be22 4fad0da88c 50916a8277 55506e1f9f 5b58a87612 5ce57c4611 5dfadae152 5ede3008d3 60be1423a5 6344784e80 64151339a1 680262e3c9 6827b967b0 6c0ea84a49 71dcb1d282 7259622728 73692a7aff 747efb4b4f 75e20ea35b 79428b1fbf 79cefe68ad 7a4cf4d016 7c9bef4428 7f679d7a99 7f8a205bbf 80f87c46ed 81ef2fcde9 83b976808c 842d3306b0 84b2144450 89de3a8d28 8f07c4b8f9 8f783e032a 8f7e639ea4 8f86baf6a9 90d82c8238 9208f18c20 922b580907 96b3e72010 996c27ea49 9cce90de64 9d79e045a9 9ded127409 9f7623b569 9f99c5518a 9fcf82b459 a292b76005 a2b200554b a3cf2ac94d a4af9eb5cb a58b53e9b5 a6d6178fe8 a72a054317 a91b383525 a9e3e3526b aa8d2036ba aa9f31ee49 ac350a2025 aed2b0d6ae af1b68b4ac afb4589bdf b00717bced b0faf5ee49 b1b39a9f09 b1e43c83e9 b2c0bb2fc0 b41de457d4 b47d7ee88d b56291c011 b5a6d94e92 b7ee07bde2 b941596cfd bb6d1cde39 c11d2eff77 c2859f8458 c34b3014e6 c41e482ba9 c47b4c84e9 c759a7f570 cb4ebd6590 cdf18883a3 d07af1c0b2 d308b9c9bd d4eea17fcf d6f3502a69 d78fff9cfb d95c636b05 dd667172af ddfdd826bd e3b5b5eb4e e466c17d3e e5029b4dd0 e82568a671 ebd821572b eff9b60796 f2c49a70ab f3c3baadcb f5117508dd f9cd8faee9 fba035599e fc38ee21db ff0ffc5e89 fffd8559fe
