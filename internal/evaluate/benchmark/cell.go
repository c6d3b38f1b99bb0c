package benchmark

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
	"racetune/racing"
)

// A Cell sums up a solver's runs on some instances.
type Cell struct {
	Instances int `json:"instances"`
	Runs      int `json:"runs"`
	// Best counts the instances on which its best run has the lowest value of all solvers: the papers' #opt.
	Best int `json:"best"`
	// Solved counts the instances on which some run ended with a value, and SolvedRuns those runs.
	Solved     int `json:"solved"`
	SolvedRuns int `json:"solved_runs"`
	// Failed counts the runs that crashed or gave a wrong answer.
	Failed int `json:"failed"`
	// BestCost is the mean of each instance's best run, and MeanCost that of all runs. They are nil where one
	// of those runs has no cost, since a mean of the others would flatter the solver.
	BestCost *float64 `json:"best_cost"`
	MeanCost *float64 `json:"mean_cost"`
	// TimeToBest is the mean time at which the runs with a value reached it.
	TimeToBest *float64 `json:"time_to_best"`
	// PAR is the mean of TimesToTarget, where never counts as k cutoffs.
	PAR *float64 `json:"par"`
	// Score is against the lowest cost of all solvers. KnownScore takes the best known cost where that is lower.
	Score      float64  `json:"score"`
	KnownScore *float64 `json:"known_score,omitempty"`

	*Comparison // nil for the first solver, and for the virtual best
}

// A Comparison is that of a solver with the first, by the objective.
type Comparison struct {
	// Wins, Ties and Losses count instances.
	Wins   int     `json:"wins"`
	Ties   int     `json:"ties"`
	Losses int     `json:"losses"`
	Gain   float64 `json:"gain"`
	// P is that of Wilcoxon's signed-rank test over the instances, after Holm's correction for the number of solvers.
	P float64 `json:"p"`
	// Significant is "better", "worse" or "".
	Significant string `json:"significant,omitempty"`

	agree bool // the ranks and the mean favour the same side
}

const alpha = 0.05

// cells has one for each solver, and last the virtual best's.
func (r *Results) cells(instances []int) []Cell {
	cells := make([]Cell, len(r.Runs)+1)
	var comparisons []*Comparison
	for s := range cells {
		if cells[s] = r.cell(s, instances); s > 0 && s < len(r.Runs) {
			cells[s].Comparison = r.compare(s, instances)
			comparisons = append(comparisons, cells[s].Comparison)
		}
	}
	correct(comparisons)
	return cells
}

func (r *Results) cell(solver int, instances []int) Cell {
	c := Cell{Instances: len(instances), Runs: len(instances) * r.Seeds}
	var bests, costs, times, penalised, scores, knownScores []float64
	known := false
	for _, i := range instances {
		runs, bestKnown := r.runs(solver, i), r.Instances[i].BestKnown
		if best := slices.MinFunc(runs, objective.Compare); best.Solved() {
			if c.Solved, bests = c.Solved+1, append(bests, r.reported(best)); r.atBest(best, i) {
				c.Best++
			}
		}
		for _, result := range runs {
			if result.Solved() {
				costs, times = append(costs, r.reported(result)), append(times, r.timeToBest(result))
			} else if result.Broken() {
				c.Failed++
			}
			scores, knownScores = append(scores, r.score(result, i, math.NaN())), append(knownScores, r.score(result, i, bestKnown))
		}
		for _, time := range r.TimesToTarget(solver, i) {
			if math.IsInf(time, 1) && !r.Cutoff.IsZero() {
				time = r.Penalty * r.Cutoff.Amount
			}
			penalised = append(penalised, time)
		}
		known = known || !math.IsNaN(bestKnown)
	}
	c.SolvedRuns, c.TimeToBest, c.PAR, c.Score = len(costs), mean(times), mean(penalised), stat.Mean(scores, nil)
	if r.Timed() {
		return c
	}
	if c.Solved == c.Instances {
		c.BestCost = mean(bests)
	}
	if c.SolvedRuns == c.Runs {
		c.MeanCost = mean(costs)
	}
	if known {
		c.KnownScore = mean(knownScores)
	}
	return c
}

func (r *Results) reported(result objective.Result) float64 {
	if r.Maximise {
		return 0 - result.Value
	}
	return result.Value
}

// mean is nil if it is no finite number.
func mean(values []float64) *float64 {
	if m := stat.Mean(values, nil); !math.IsNaN(m) && !math.IsInf(m, 0) {
		return &m
	}
	return nil
}

func (r *Results) compare(solver int, instances []int) *Comparison {
	pairs := make([]objective.Pair, len(instances))
	for place, i := range instances {
		pairs[place] = objective.Pair{Ours: r.Runs[solver][i], Baseline: r.Runs[0][i], BestKnown: r.Instances[i].BestKnown}
	}
	gains := r.Goal.Under(r.Cutoff.Amount, r.Penalty).Gains(pairs)
	c, seen := &Comparison{Gain: stat.Mean(gains, nil)}, map[string]bool{}
	var evidence []float64 // copies of an instance are one piece
	for place, gain := range gains {
		const rounding = 1e-12 // of sums in another order
		switch {
		case gain > rounding:
			c.Wins++
		case gain < -rounding:
			c.Losses++
		default:
			c.Ties++
			continue
		}
		if digest := r.Instances[instances[place]].Digest; !seen[digest] {
			seen[digest], evidence = true, append(evidence, gain)
		}
	}
	test, n := racing.Wilcoxon(evidence, make([]float64, len(evidence))), float64(len(evidence))
	c.P, c.agree = test.P, (test.Statistic-n*(n+1)/4)*c.Gain > 0
	return c
}

// correct applies Holm's method, so that the chance of any false finding among the comparisons is at most alpha.
func correct(comparisons []*Comparison) {
	slices.SortStableFunc(comparisons, func(a, b *Comparison) int { return cmp.Compare(a.P, b.P) })
	highest := 0.0
	for i, c := range comparisons {
		highest = max(highest, min(float64(len(comparisons)-i)*c.P, 1))
		switch c.P = highest; {
		case c.P >= alpha || !c.agree:
		case c.Gain > 0:
			c.Significant = "better"
		default:
			c.Significant = "worse"
		}
	}
}
