#!/bin/sh
# Makes the generated instances of scenario.yaml. Most public random instances
# are so small that every setting finds the optimum; these are large enough to differ.
# Much larger ones would end in their first descent, and reward nothing but a quick start.
set -eu
racetune=${RACETUNE:-racetune}
folder=$(dirname "$0")/generated

generate() {
	name=$1
	shift
	"$racetune" generate "$@" --count 2 --out "$folder/$name" >/dev/null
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
generate cover setcover --sets 1000 --elements 2000 --cover 8
generate wcover setcover --sets 2000 --elements 3000 --cover 12 --max-weight 100
