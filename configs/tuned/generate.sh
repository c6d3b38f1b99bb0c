#!/bin/sh
# Makes the generated instances of scenario.yaml. Most public random instances
# are so small that every setting finds the optimum; these are large enough to differ.
set -eu
racetune=${RACETUNE:-racetune}
folder=$(dirname "$0")/generated

generate() {
	name=$1
	shift
	"$racetune" generate "$@" --count 2 --out "$folder/$name" >/dev/null
}

# No public folder has weighted application formulas without hard clauses, so SAT encodings get weights from 1 to 100.
weigh() {
	mkdir -p "$folder/$1"
	gzip -dc "$folder/../../../../shared/instances/$2.cnf.gz" | awk -v random=1 '
		/^c/ { next }
		/^p/ { print "p wcnf", $3, $4; next }
		{
			for (i = 1; i <= NF; i++) {
				clause = clause " " $i
				if ($i == 0) {
					random = random * 16807 % 2147483647
					print random % 100 + 1 clause
					clause = ""
				}
			}
		}' >"$folder/$1/$(basename "$2").wcnf"
}

generate max2sat ksat --k 2 --variables 2000 --ratio 5
generate max3sat ksat --k 3 --variables 1500 --ratio 7
generate max4sat ksat --k 4 --variables 300 --ratio 14
generate wmax2sat ksat --k 2 --variables 1000 --ratio 8 --max-weight 10
generate wmax3sat ksat --k 3 --variables 1000 --ratio 8 --max-weight 10
generate wmax3sat-heavy ksat --k 3 --variables 2000 --ratio 6 --max-weight 1000
generate pmax2sat ksat --k 2 --variables 1000 --ratio 8 --hard 800 --planted
generate pmax3sat ksat --k 3 --variables 1000 --ratio 7 --hard 2500 --planted
generate wpmax2sat ksat --k 2 --variables 1000 --ratio 8 --hard 800 --planted --max-weight 10
generate wpmax3sat ksat --k 3 --variables 3000 --ratio 7 --hard 7500 --planted --max-weight 100
generate frb frb --groups 45
generate frb-partial frb --groups 40 --form partial --seed 3
generate maxcut maxcut --vertices 1500
generate wmaxcut maxcut --vertices 800 --max-weight 10
generate max3sat-large ksat --k 3 --variables 8000 --ratio 6
generate wmax2sat-large ksat --k 2 --variables 12000 --ratio 5 --max-weight 10
generate wmax3sat-large ksat --k 3 --variables 8000 --ratio 7 --max-weight 1000
generate maxcut-large maxcut --vertices 6000
generate cover setcover --sets 1000 --elements 2000 --cover 8
generate wcover setcover --sets 2000 --elements 3000 --cover 12 --max-weight 100
generate maxcut-dense maxcut --vertices 600 --edges 15000
generate sat5 ksat --k 5 --variables 200 --ratio 19
for name in bmc/bmc-ibm-1 bmc/bmc-ibm-2 blocksworld/bw_large.c logistics/logistics.d par16/par16-1; do
	weigh weighed "$name"
done

# Held out, for the rows that no public folder reaches.
generate huge-3sat ksat --k 3 --variables 50000 --ratio 6
generate torus spinglass --side 14 --gaussian
for name in circuit-debug/mot_comb2._red-gate-0.dimacs.seq.filtered circuit-debug/c5315-bug-gate-0.dimacs.seq.filtered gcp/g125.17; do
	weigh weighed-unseen "$name"
done
