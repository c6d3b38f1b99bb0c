# A baseline for `racetune check`. To accept a change, write it again with --record.
version: 1
objective: cost
aggregate: each instance alike
seed: 1
table:
  - true -> x=30
instances:
  - name: i1
    digest: f773906efad56bd9
    row: 1
    results: 10046 10094 10048 10085
  - name: i2
    digest: 29f6facbfa82b17e
    row: 1
    results: 10078 10045 10053 10001
  - name: i3
    digest: 1232db9ce88e6419
    row: 1
    results: 10052 10082 10009 10057
  - name: i4
    digest: 51532cab5abc7fb4
    row: 1
    results: 10091 10097 10075 10075
  - name: i5
    digest: c5ccf86918e067e4
    row: 1
    results: 10038 10006 10020 10031
  - name: i6
    digest: 58b6b693f396425d
    row: 1
    results: 10100 10015 10020 10026
  - name: i7
    digest: 2d64300734acfb1e
    row: 1
    results: 10058 10042 10064 10032
  - name: i8
    digest: 78e3d46cb29c1913
    row: 1
    results: 10095 10017 10019 10044
  - name: i9
    digest: 06c75097bda14d2b
    row: 1
    results: 10099 10041 10027 10034
  - name: i10
    digest: e00d8cf03d66d73e
    row: 1
    results: 10002 10031 10055 10041
  - name: i11
    digest: 47e1277de42ca357
    row: 1
    results: 10076 10095 10019 10025
  - name: i12
    digest: 35d9ad01fda27ed3
    row: 1
    results: 10094 10069 10081 10071
