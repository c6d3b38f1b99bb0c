# A racetune table. An instance gets the config of the first row whose `when` holds.
version: 1
racetune: 0.1.0
scenario: configs/tuned/scenario.yaml
kind: maxsat
objective: score
cutoff: 5e7ticks
tick_version: 1
seed: 1
runs: {tuning: 3000, test: 170}
rows:
  - name: partial
    when: hard_clauses > 0 && weight_spread == 0
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      growth: 0.00001
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.00001
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, t: 96, rd: 0.079, rw: 0.087, h_inc: 1, s_inc: 1, s_avg: 1000, delta: 183, hsp: 0.0002, ssp: 0.000066, patience: 10000000}
    replaces: satlike
    instances: 31
    test: {verdict: inconclusive, basis: score, gain: 0.002074, low: -0.2834, high: 0.2864, margin: 0.01, instances: 11, needed: 13, wins: 5, ties: 6, reached: {measure: score, ours: 1, baseline: 0.9979261352, runs: 11, solved: 11, baseline_solved: 11}}
    checksum: b5ea374458
    stability: {values: [{name: growth, range: [1e-05, 0.05]}]}
    runners_up:
      - config:
          family: satlike
          weighting: pms
          t: 15
          sp: 0.01
          h_inc: 2
          zeta: 1
          init: propagation
          undo: false
          hard_first: false
          rd: 0
          rw: 0
          restarts: false
        behind: 0.01871
        runs: 16
      - config:
          family: satlike
          weighting: pms
          t: 15
          sp: 0.01
          h_inc: 2
          zeta: 1
          init: propagation
          undo: false
          hard_first: false
          rd: 0.01
          rw: 0
          restarts: false
        behind: 0.01869
        runs: 15
  - name: weighted partial
    when: hard_clauses > 0
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.00001
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.00001
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, t: 25, rd: 0.036, rw: 0.48, h_inc: 30, s_inc: 10, s_avg: 3000, delta: 200, hsp: 0.000068, ssp: 0.00000099, patience: 10000000}
    replaces: satlike
    instances: 37
    test: {verdict: inconclusive, basis: score, gain: 0.1934, low: -0.05733, high: 0.464, margin: 0.01, instances: 23, needed: 37, wins: 7, ties: 15, losses: 1, reached: {measure: score, ours: 0.79342723, baseline: 0.6480707549, runs: 24, solved: 20, baseline_solved: 16}}
    checksum: b5a9cb28e1
    stability: {values: [{name: growth, range: [1e-05, 0.05]}]}
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.115
          rw: 0.8
          h_inc: 1
          growth: 0.001
          patience: 400000
        behind: 0.00249
        runs: 33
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
          rd: 0.01
          rw: 0.1
          restarts: false
        behind: 0.1865
        runs: 14
      - config:
          family: satlike
          weighting: pms
          t: 15
          sp: 0.01
          h_inc: 3
          zeta: 1
          init: random
          undo: false
          hard_first: false
          rd: 0
          rw: 0
          restarts: false
        behind: 0.3388
        runs: 15
  - name: dense, mostly binary
    when: k == 0 && ratio > 10 && binary_share > 0.8
    changed: {p: 0.2}
    config: {family: ccls, variant: ccls, p: 0.2}
    defaults: {family: ccls, variant: ccls}
    instances: 12
    test: {verdict: inconclusive, basis: score, gain: -0.05, low: -0.5466, high: 0.4989, margin: 0.01, instances: 5, needed: 28, ties: 4, losses: 1, reached: {measure: score, ours: 0.95, baseline: 1, runs: 5, solved: 5, baseline_solved: 5}}
    checksum: 13cf6ebbc4
    runners_up:
      - config: {family: ccls, variant: dec, p: 0.272, dp: 0.298}
        behind: -0.01322
        runs: 15
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.115
          rw: 0.8
          h_inc: 1
          growth: 0.00001
          patience: 400000
        behind: 0.1445
        runs: 27
  - name: unweighted, mixed clause lengths
    when: weight_spread == 0 && k == 0
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.00001
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.00001
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, t: 94, rd: 0.007, rw: 0.047, h_inc: 30, s_inc: 1, s_avg: 397, delta: 550, hsp: 0.000068, ssp: 0.002, patience: 10000000}
    replaces: ccls
    instances: 16
    test: {verdict: better, basis: score, gain: 0.4144, low: 0.06764, high: 0.7117, margin: 0.01, instances: 13, wins: 6, ties: 7, reached: {measure: score, ours: 1, baseline: 0.5855851607, runs: 13, solved: 13, baseline_solved: 13}}
    checksum: 31237ac821
    stability: {values: [{name: growth, range: [1e-05, 3.9e-05]}]}
    runners_up:
      - config: {family: ccls, variant: ccls, p: 0.1}
        behind: 0.1918
        runs: 41
      - config:
          family: nuwls
          weighting: spb
          t: 200
          rd: 0.08
          rw: 0.6
          h_inc: 28
          growth: 0.011
          patience: 460000
        behind: 0.06119
        runs: 14
  - name: weighted, mixed clause lengths
    when: k == 0
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.001
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.001
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, t: 22, rd: 0.036, rw: 0.48, h_inc: 30, s_inc: 1, s_avg: 3000, delta: 0, hsp: 0.000068, ssp: 0.001, patience: 10000000}
    replaces: ccls
    instances: 8
    test: {verdict: inconclusive, basis: score, gain: 0.7388, low: -1, high: 1, margin: 0.01, instances: 2, needed: 6, wins: 2, reached: {measure: score, ours: 1, baseline: 0.2611524164, runs: 2, solved: 2, baseline_solved: 2}}
    checksum: ab6522b47b
    runners_up:
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.115
          rw: 0.8
          h_inc: 1
          growth: 0.00001
          patience: 400000
        behind: 0
        runs: 22
      - config: {family: ccls, variant: ccls, p: 0.2}
        behind: 0.5139
        runs: 12
  - name: large, one clause length
    when: variables >= 500 && k <= 3 && ratio > 4.5
    changed:
      family: composed
      escape: metropolis
      schedule: falling
      temperature: 0.3
      final: 0.05
    config:
      family: composed
      start: random
      escape: metropolis
      schedule: falling
      temperature: 0.3
      final: 0.05
      restart: none
    defaults: {family: composed, start: random, greedy: best, candidates: make, ties: chance, forbid: cc, aspiration: none, weights: none, escape: walk, clause: any, schedule: fixed, restart: none}
    replaces: ccls
    instances: 22
    test: {verdict: better, basis: score, gain: 0.07443, low: 0.006065, high: 0.4997, margin: 0.01, instances: 6, wins: 6, reached: {measure: score, ours: 1, baseline: 0.9255671357, runs: 6, solved: 6, baseline_solved: 6}}
    checksum: c0e050d8f1
    runners_up:
      - config: {family: ccls, variant: ccls, p: 0.1}
        behind: 0.05284
        runs: 47
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.115
          rw: 0.8
          h_inc: 1
          growth: 0.00001
          patience: 400000
        behind: 0.084
        runs: 25
  - name: unweighted, one clause length
    when: weight_spread == 0
    changed: {family: g2wsat, walk: 0.5}
    config:
      family: g2wsat
      promising: oldest
      lookahead: true
      walk: 0.5
      theta: 0.2
      phi: 0.1
    defaults: {family: g2wsat, promising: oldest, lookahead: true, walk: 0.1, theta: 0.2, phi: 0.1}
    replaces: ccls
    instances: 12
    test: {verdict: inconclusive, basis: score, gain: 0.1667, low: -1, high: 1, margin: 0.01, instances: 2, needed: 11, wins: 1, ties: 1, reached: {measure: score, ours: 1, baseline: 0.8333333333, runs: 2, solved: 2, baseline_solved: 2}}
    checksum: ef4607a5f9
    stability: {values: [{name: walk, range: [0, 0.5]}]}
    runners_up:
      - config: {family: ccls, variant: ccls, p: 0.1}
        behind: 0.1948
        runs: 26
      - config:
          family: nuwls
          weighting: spb
          t: 97
          rd: 0.115
          rw: 0.8
          h_inc: 1
          growth: 0.00001
          patience: 400000
        behind: 0.206
        runs: 26
  - name: weighted, one clause length
    when: true
    changed:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.001
      patience: 400000
    config:
      family: nuwls
      weighting: spb
      t: 97
      rd: 0.115
      rw: 0.8
      h_inc: 1
      growth: 0.001
      patience: 400000
    defaults: {family: nuwls, weighting: nuwls, t: 22, rd: 0.036, rw: 0.48, h_inc: 30, s_inc: 1, s_avg: 3000, delta: 0, hsp: 0.000068, ssp: 0.001, patience: 10000000}
    replaces: ccls
    instances: 2
    test: {verdict: inconclusive, basis: effort, gain: -0.5623, low: -0.9663, high: 0.05643, margin: 0.05, instances: 10, needed: 12, wins: 1, losses: 9, reached: {measure: score, ours: 1, baseline: 1, runs: 10, solved: 10, baseline_solved: 10}}
    checksum: 058906c6fd
    runners_up:
      - config: {family: ccls, variant: ccls, p: 0.37}
        behind: 0.006349
        runs: 8
rival: the start (paper)
test: {verdict: better, basis: score, gain: 0.1633, low: 0.06944, high: 0.2665, margin: 0.01, instances: 72, wins: 27, ties: 43, losses: 2, reached: {measure: score, ours: 0.9286610071, baseline: 0.7792584522, runs: 73, solved: 69, baseline_solved: 65}}
versus_single: {verdict: better, basis: score, gain: 0.05687, low: 0.01495, high: 0.1108, margin: 0.01, instances: 72, wins: 11, ties: 59, losses: 2, reached: {measure: score, ours: 0.943906283, baseline: 0.891006049, runs: 73, solved: 69, baseline_solved: 69}}
looks: 2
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
checksum: df559e840c
trained_on: 00bdff3e30 018f5568ca 0307a3c1b0 0679c5a6ca 099972ff83 0a58996742 1127aa6509 124ccc9876 12623b15ea 1b49166001 1c102a2da2 1da7bf4929 1dd655e59d 1f4bd3f5ba 1feb232505 20c045e823 222a797f79 2335298b38 2781f8cba3 295691da7b 2990d7e6fa 299bfb9583 2bffc52ff1 2d417da7c3 2e420191a7 30ad68f67f 31a7157592 3433c5046c 34926e21e0 3642b54207 399c8a3797 3a483d9820 3c4d28bc6d 3d4c6f236f 420c0713f1 43a6bf5281 4429bcaf76 45a2b4be22 4fad0da88c 50916a8277 55506e1f9f 5b58a87612 5ce57c4611 5dfadae152 5ede3008d3 60be1423a5 6344784e80 64151339a1 680262e3c9 6827b967b0 6c0ea84a49 71dcb1d282 7259622728 73692a7aff 747efb4b4f 75e20ea35b 79428b1fbf 79cefe68ad 7a4cf4d016 7c9bef4428 7f679d7a99 7f8a205bbf 80f87c46ed 81ef2fcde9 83b976808c 842d3306b0 84b2144450 89de3a8d28 8f07c4b8f9 8f783e032a 8f7e639ea4 8f86baf6a9 90d82c8238 9208f18c20 922b580907 96b3e72010 996c27ea49 9cce90de64 9d79e045a9 9ded127409 9f7623b569 9f99c5518a 9fcf82b459 a292b76005 a2b200554b a3cf2ac94d a4af9eb5cb a58b53e9b5 a6d6178fe8 a72a054317 a91b383525 a9e3e3526b aa8d2036ba aa9f31ee49 ac350a2025 aed2b0d6ae af1b68b4ac afb4589bdf b00717bced b0faf5ee49 b1b39a9f09 b1e43c83e9 b2c0bb2fc0 b41de457d4 b47d7ee88d b56291c011 b5a6d94e92 b7ee07bde2 b941596cfd bb6d1cde39 c11d2eff77 c2859f8458 c34b3014e6 c41e482ba9 c47b4c84e9 c759a7f570 cb4ebd6590 cdf18883a3 d07af1c0b2 d308b9c9bd d4eea17fcf d6f3502a69 d78fff9cfb d95c636b05 dd667172af ddfdd826bd e3b5b5eb4e e466c17d3e e5029b4dd0 e82568a671 ebd821572b eff9b60796 f2c49a70ab f3c3baadcb f5117508dd f9cd8faee9 fba035599e fc38ee21db ff0ffc5e89 fffd8559fe
