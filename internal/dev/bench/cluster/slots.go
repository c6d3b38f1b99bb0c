package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// The target is a bowl in six parameters. A run's noise is uniform and spans 30% of the default's
// excess. With the file "sleep" present, a run sleeps for 0.5 to 1.5 seconds and notes how long.
const solver = `#!/bin/sh
instance=${1##*/} hash=$2 excess=0
shift 2
for best in %s; do
	excess=$((excess + ($2 - best) * ($2 - best))) hash=$(((hash * 48271 + $2) %% 2147483647))
	shift 2
done
hash=$((hash * 48271 %% 2147483647 * 48271 %% 2147483647))
if [ -e sleep ]; then
	[ -e began ] || : >began
	ms=$((500 + hash / 1000 %% 1001))
	padded=$((1000 + ms %% 1000))
	sleep $((ms / 1000)).${padded#1}
	echo $ms >>slept
fi
echo cost $(((1 + instance %% 5) * (1000000 + excess + hash %% %d)))
`

const defaultValue = 500

var optimum = []int{130, 820, 340, 690, 910, 270}

func excess(value func(i int) float64) (sum float64) {
	for i, best := range optimum {
		sum += math.Pow(value(i)-float64(best), 2)
	}
	return sum
}

var defaultExcess = excess(func(int) float64 { return defaultValue })

func writeProblem(dir string) error {
	scenario := "version: 1\ncommand: ./solver.sh {instance} {seed} {params}\nresult: {regex: 'cost (\\d+)'}\ninstances: instances/*\nparameters:\n"
	for i := range optimum {
		scenario += fmt.Sprintf("  x%d: {type: integer, range: [0, 1000], default: %d}\n", i, defaultValue)
	}
	files := map[string]string{
		"scenario.yaml": scenario,
		"solver.sh":     fmt.Sprintf(solver, strings.Trim(fmt.Sprint(optimum), "[]"), int(0.3*defaultExcess)),
	}
	for i := range 200 {
		files[fmt.Sprint("instances/", i)] = fmt.Sprintln("instance", i)
	}
	err := os.Mkdir(filepath.Join(dir, "instances"), 0o777)
	for name, text := range files {
		err = errors.Join(err, os.WriteFile(filepath.Join(dir, name), []byte(text), 0o777))
	}
	return err
}

func measureSlots(dir string) error {
	if err := writeProblem(dir); err != nil {
		return err
	}
	fmt.Printf("%d slots, window %d, %d runs. A gap of 0 is the optimum, and 1 the default.\n", *slots, *window, *budget)
	var busy, gaps, serialGaps []float64
	for seed := 1; seed <= *seeds; seed++ {
		line := fmt.Sprintf("tune scenario.yaml --json --holdout 0 --budget %d --seed %d", *budget, seed)
		if err := os.WriteFile(filepath.Join(dir, "sleep"), nil, 0o666); err != nil {
			return err
		}
		gap, err := gapOf(onCluster(dir, line, fmt.Sprint("cluster", seed)))
		if err != nil {
			return err
		}
		share, err := takeBusyShare(dir)
		if err != nil {
			return err
		}
		busy, gaps = append(busy, 100*share), append(gaps, gap)
		fmt.Printf("seed %d: %.1f%% busy, gap %.4f\n", seed, 100*share, gap)
		if !*serial {
			continue
		}
		if gap, err = gapOf(racetune(dir, fmt.Sprintf("%s --window 1 --workers 1 --out serial%d", line, seed))); err != nil {
			return err
		}
		serialGaps = append(serialGaps, gap)
		fmt.Printf("seed %d: serial, gap %.4f\n", seed, gap)
	}
	summarise("busy (%)", busy)
	summarise("gap", gaps)
	summarise("serial gap", serialGaps)
	return nil
}

func summarise(name string, values []float64) {
	if len(values) > 1 {
		mean, deviation := stat.MeanStdDev(values, nil)
		fmt.Printf("%-12s %.4g ± %.2g\n", name, mean, stat.StdErr(deviation, float64(len(values))))
	}
}

func gapOf(tune finished, err error) (float64, error) {
	if err != nil {
		return 0, err
	}
	var table struct {
		Rows []struct{ Config map[string]float64 }
	}
	if err := json.Unmarshal(tune.stdout, &table); err != nil {
		return 0, err
	}
	return excess(func(i int) float64 { return table.Rows[0].Config[fmt.Sprint("x", i)] }) / defaultExcess, nil
}

// takeBusyShare is the time slept over the slots' time from the first run's start to the last one's end.
// Starting a process counts as idle. It removes the target's notes, and turns the sleeping off.
func takeBusyShare(dir string) (float64, error) {
	began, beganErr := os.Stat(filepath.Join(dir, "began"))
	ended, endedErr := os.Stat(filepath.Join(dir, "slept"))
	text, err := os.ReadFile(filepath.Join(dir, "slept"))
	for _, name := range []string{"began", "slept", "sleep"} {
		err = errors.Join(err, os.Remove(filepath.Join(dir, name)))
	}
	if err := errors.Join(beganErr, endedErr, err); err != nil {
		return 0, err
	}
	slept := 0
	for word := range strings.FieldsSeq(string(text)) {
		ms, err := strconv.Atoi(word)
		if err != nil {
			return 0, err
		}
		slept += ms
	}
	return float64(slept) / float64(ended.ModTime().Sub(began.ModTime()).Milliseconds()*int64(*slots)), nil
}
