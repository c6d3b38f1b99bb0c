package classes

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/racing"
	"racetune/tuner/internal/classes/rules"
	"racetune/tuner/internal/search"
)

// table fits rules to the model's predictions, with their number chosen by cross-validation.
// The rows have no runners-up, and their Class is their configuration's place in the portfolio.
// Where each row will need runs to tune it, the fewest that do as well are taken, and only stable ones.
// heldOut holds each instance's choice in the folds that had not seen it, with as many rows.
func (md *model) table(maxRows int, tuned bool) (rows []search.Row, heldOut [][]int) {
	paths := make([][]rules.List, len(md.folds))
	for n, f := range md.folds {
		if len(f.training) > 0 {
			paths[n] = md.tests.Only(largest(f.importance, ruleFeatures)).Fit(f.training, f.predicted, maxRows, false)
		}
	}
	paths = slices.DeleteFunc(paths, func(path []rules.List) bool { return path == nil })
	fewest, most, evidence, share := 1, 1, classEvidence, ruleShare
	if tuned {
		evidence, share = tunedClassEvidence, tunedRuleShare
	}
	if len(paths) == len(md.folds) {
		fewest, most = md.validatedRows(paths, maxRows, evidence)
	}
	if tuned {
		most = fewest
	}
	path := md.tests.Only(largest(md.importance, ruleFeatures)).Fit(md.all, md.predicted, most, true)
	rows = md.written(md.worthwhile(path, share), paths)
	for tuned && len(path) > 1 && slices.ContainsFunc(rows, func(row search.Row) bool { return row.Stability < leastStability }) {
		path = path[:len(path)-1]
		rows = md.written(md.worthwhile(path, share), paths)
	}
	heldOut = make([][]int, len(md.all))
	for n := 0; n < len(paths) && len(paths) == len(md.folds); n++ {
		list := listOf(paths[n], len(rows))
		for _, i := range md.folds[n].heldOut {
			heldOut[i] = append(heldOut[i], list[md.tests.Row(list, i)].Choice)
		}
	}
	return rows, heldOut
}

// written gives a list's rows their round thresholds and their stability.
func (md *model) written(list rules.List, paths [][]rules.List) (rows []search.Row) {
	for _, w := range md.tests.Write(list, md.all, md.predicted) {
		rows = append(rows, search.Row{Class: w.Choice, When: w.When, Thresholds: w.Thresholds, Instances: w.Instances, Best: md.candidate(w.Choice, w.Instances)})
	}
	for r := 0; r < len(rows) && len(rows) > 1; r++ {
		rows[r].Stability = md.stability(paths, rows, r)
	}
	return rows
}

func listOf(path []rules.List, rows int) rules.List { return path[min(rows, len(path))-1] }

// heldOutSavings is what lists of so many rows gain over one row, as measured on the instances that did not choose them.
func (md *model) heldOutSavings(paths [][]rules.List, rows int) []float64 {
	byInstance := make([]float64, len(md.all))
	for n, f := range md.folds {
		list := listOf(paths[n], rows)
		for _, i := range f.heldOut {
			if saving, measured := md.saving(i, list[md.tests.Row(list, i)].Choice, paths[n][0][0].Choice); measured {
				byInstance[i] += saving
			}
		}
	}
	var savings []float64
	for i, saving := range byInstance {
		if md.regrets[i] != nil {
			savings = append(savings, saving)
		}
	}
	return savings
}

// validatedRows returns the fewest and the most rows that are within a standard error of
// the best number in cross-validation. Both are 1 unless classes gain beyond chance.
func (md *model) validatedRows(paths [][]rules.List, maxRows int, evidence float64) (fewest, most int) {
	var savings [][]float64
	for rows := 1; rows <= min(maxRows, len(slices.MaxFunc(paths, func(a, b []rules.List) int { return len(a) - len(b) }))+1); rows++ {
		savings = append(savings, md.heldOutSavings(paths, rows))
	}
	best := slices.MaxFunc(savings, func(a, b []float64) int { return cmp.Compare(floats.Sum(a), floats.Sum(b)) })
	if !(floats.Sum(best) > 0 && max(search.TScore(best), search.TScore(compressed(best))) > evidence) {
		return 1, 1
	}
	behind := func(rows int) bool { return racing.PairedT(best, savings[rows-1]).Statistic > 1 }
	fewest, most = 2, len(savings)
	for behind(fewest) {
		fewest++
	}
	for behind(most) {
		most--
	}
	return fewest, most
}

// compressed puts savings on a logarithmic scale. A few timeouts leave a plain t test without power.
func compressed(savings []float64) []float64 {
	var sizes []float64
	for _, s := range savings {
		if s != 0 {
			sizes = append(sizes, math.Abs(s))
		}
	}
	slices.Sort(sizes)
	savings = slices.Clone(savings)
	for i, s := range savings {
		if s != 0 {
			savings[i] = math.Asinh(s / sizes[len(sizes)/2])
		}
	}
	return savings
}

// worthwhile takes the longest list whose last step added enough.
func (md *model) worthwhile(path []rules.List, share float64) rules.List {
	losses := make([]float64, len(path))
	for n, list := range path {
		for _, i := range md.all {
			losses[n] += md.predicted[i][list[md.tests.Row(list, i)].Choice]
		}
	}
	n := len(path) - 1
	for n > 1 && losses[n-1]-losses[n] < share*(losses[0]-losses[n]) {
		n--
	}
	return path[n]
}

// stability is the share of the folds whose own list gives a row's configuration to about the same instances.
func (md *model) stability(paths [][]rules.List, rows []search.Row, r int) float64 {
	own := make([]bool, len(md.all))
	for _, row := range rows {
		for _, i := range row.Instances {
			own[i] = row.Class == rows[r].Class
		}
	}
	back := 0.0
	for _, path := range paths {
		list := listOf(path, len(rows))
		// Another fold may prefer a like configuration, so each of its choices may stand for the row's.
		both, theirs := make([]float64, len(md.configs)), make([]float64, len(md.configs))
		size := 0.0
		for _, i := range md.all {
			k := list[md.tests.Row(list, i)].Choice
			if theirs[k]++; own[i] {
				both[k], size = both[k]+1, size+1
			}
		}
		if k := floats.MaxIdx(both); both[k] >= sameRule*(size+theirs[k]-both[k]) {
			back++
		}
	}
	return back / float64(len(paths))
}

// keepsIncumbent reports whether the incumbent table has more classes than a new one, and rules that a plan could
// have learned. They have passed their test once, so new runs that fail to find them are no reason to give them up.
func (j *Job) keepsIncumbent(rows int) bool {
	n := len(j.Incumbent)
	return n > rows && n <= j.MaxRows && len(j.Incumbent[n-1].When) == 0 &&
		!slices.ContainsFunc(j.Incumbent[:n-1], func(row search.Row) bool { return len(row.When) == 0 })
}

// numbered returns the rows as a plan gives them, without any rule whose instances the last row would serve alike.
func numbered(rows []search.Row) []search.Row {
	rows = slices.Clone(rows)
	for n := len(rows); n > 1 && rows[n-2].Best.Config.Key() == rows[n-1].Best.Config.Key(); n-- {
		rows[n-1].Instances = slices.Sorted(slices.Values(slices.Concat(rows[n-2].Instances, rows[n-1].Instances)))
		rows = slices.Delete(rows, n-2, n-1)
	}
	for place := range rows {
		rows[place].Class = place
	}
	if len(rows) == 1 {
		rows[0].Stability = 0
	}
	return rows
}

func (j *Job) announce(rows []search.Row) {
	for place := 0; place < len(rows) && len(rows) > 1; place++ {
		j.Emit(search.Split, place, rows[place].Best.Config,
			fmt.Sprintf("classes gained on instances that did not choose them, and this one came back in %.0f%% of the resamples", 100*rows[place].Stability))
	}
}

// largest lists the places of so many of the largest values.
func largest(values []float64, most int) []int {
	order := make([]int, len(values))
	floats.ArgsortStable(floats.ScaleTo(make([]float64, len(values)), -1, values), order)
	return order[:min(most, len(order))]
}
