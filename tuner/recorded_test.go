package tuner_test

import (
	"compress/gzip"
	"encoding/csv"
	"math"
	"os"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/floats"

	"racetune/internal/dev/testenv"
	"racetune/internal/scenario/features"
	"racetune/space"
	"racetune/tuner"
)

// readRecorded returns the names of a file's columns from the given one on, and their numbers by instance.
func readRecorded(t *testing.T, name string, from int) (columns []string, rows [][]float64) {
	file, err := os.Open(testenv.Shared(t, "recorded/MAXSAT12-PMS/"+name))
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	text, err := gzip.NewReader(file)
	if err != nil {
		t.Fatal(err)
	}
	records, err := csv.NewReader(text).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for _, record := range records[1:] {
		var row []float64
		for _, cell := range record[from:] {
			x, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				x = math.NaN()
			}
			row = append(row, x)
		}
		rows = append(rows, row)
	}
	return records[0][from:], rows
}

func TestAThirdOfRealRunsClosesHalfTheGap(t *testing.T) {
	solvers, costs := readRecorded(t, "par10.csv.gz", 2)
	names, values := readRecorded(t, "features.csv.gz", 1)
	var training, unseen []int
	for i := range costs {
		if i%3 == 0 {
			unseen = append(unseen, i)
		} else {
			training = append(training, i)
		}
	}
	options := tuner.Options{Space: spaceOf(t, []space.Param{choice("solver", solvers...)}), Instances: len(training),
		Budget: len(training) * len(solvers) / 3, Seed: 1, Deterministic: true, Objective: tuner.Objective{Goal: tuner.Mean}}
	for f, name := range names {
		options.Features = append(options.Features, tuner.Feature{Name: name})
		for _, i := range training {
			options.Features[f].Numbers = append(options.Features[f].Numbers, values[i][f])
		}
	}
	cost := func(c space.Config, i int) float64 { return costs[i][slices.Index(solvers, c.Text("solver"))] }
	core := start(t, options)
	finish(t, core, func(trial tuner.Trial) tuner.Result {
		return tuner.Result{Value: cost(trial.Config, training[trial.Instance])}
	})

	rows, totals := core.Rows(), make([]float64, len(solvers))
	var ours, oracle float64
	for _, i := range unseen {
		row := slices.IndexFunc(rows, func(row tuner.Row) bool {
			return !slices.ContainsFunc(row.When, func(c tuner.Condition) bool {
				x := values[i][slices.Index(names, c.Feature)]
				return math.IsNaN(x) || !c.Holds(features.Value{Number: x})
			})
		})
		floats.Add(totals, costs[i])
		ours, oracle = ours+cost(rows[row].Best.Config, i), oracle+floats.Min(costs[i])
	}
	if closed := (floats.Min(totals) - ours) / (floats.Min(totals) - oracle); closed < 0.5 || len(rows) > 6 {
		t.Errorf("%.2f of the gap is closed by %s", closed, describeRows(rows))
	}
}
