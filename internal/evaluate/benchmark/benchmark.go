// Package benchmark turns the runs of several solvers on the same blocks into the figures and tables of a paper.
package benchmark

import (
	"cmp"
	"math"
	"slices"

	"racetune/internal/objective"
	"racetune/internal/run"
)

// An Experiment is the runs of some solvers. The first is the one that the others are compared with.
type Experiment struct {
	Goal     objective.Goal
	Cutoff   run.Cutoff
	Penalty  float64 // the k of PAR-k; 0 means the default
	Maximise bool    // values are the negatives of what the solvers reported

	Solvers   []string
	Instances []Instance
	// Runs is by solver, instance and seed. All efforts are in the cutoff's unit, or without one in seconds.
	Runs [][][]objective.Result
}

// An Instance is one of an experiment.
type Instance struct {
	Name, Group, Digest string
	BestKnown           float64 // NaN if unknown
}

// VirtualBest names the solver that has the best run of every block.
const VirtualBest = "virtual best"

// Results are the figures of an experiment.
type Results struct {
	Objective   objective.Basis `json:"objective"`
	Cutoff      run.Cutoff      `json:"cutoff,omitzero"`
	Unit        run.Unit        `json:"unit"` // of every time
	Seeds       int             `json:"seeds"`
	Solvers     []Solver        `json:"solvers"`
	VirtualBest Solver          `json:"virtual_best"`

	Experiment `json:"-"`
	best       [][]objective.Result // by instance and seed
	lowest     []objective.Result   // by instance
}

// Solver holds one solver's figures.
type Solver struct {
	Name string `json:"name"`
	// Training counts the instances on which it was tuned.
	Training    int         `json:"training,omitempty"`
	Total       Cell        `json:"total"`
	Groups      []NamedCell `json:"groups"`
	PerInstance []NamedCell `json:"per_instance"`
}

// A NamedCell is that of a group or of an instance.
type NamedCell struct {
	Name string `json:"name"`
	Cell
}

// Summarise works out the figures.
func Summarise(e Experiment) *Results {
	e.Penalty = cmp.Or(e.Penalty, objective.DefaultPenalty)
	r := &Results{Experiment: e, Objective: e.Goal.Basis(), Cutoff: e.Cutoff, Unit: cmp.Or(e.Cutoff.Unit, run.Seconds), Seeds: len(e.Runs[0][0])}
	all := make([]int, len(e.Instances))
	for i := range all {
		best := slices.Clone(e.Runs[0][i])
		for _, runs := range e.Runs[1:] {
			for seed, result := range runs[i] {
				if objective.Compare(result, best[seed]) < 0 {
					best[seed] = result
				}
			}
		}
		all[i], r.best, r.lowest = i, append(r.best, best), append(r.lowest, slices.MinFunc(best, objective.Compare))
	}
	solvers := make([]Solver, len(e.Solvers)+1)
	for s, cell := range r.cells(all) {
		solvers[s] = Solver{Name: r.Names()[s], Total: cell}
	}
	names, members := r.Groups()
	for g, name := range names {
		for s, cell := range r.cells(members[g]) {
			solvers[s].Groups = append(solvers[s].Groups, NamedCell{name, cell})
		}
	}
	for i, instance := range e.Instances {
		for s, cell := range r.cells([]int{i}) {
			solvers[s].PerInstance = append(solvers[s].PerInstance, NamedCell{instance.Name, cell})
		}
	}
	r.Solvers, r.VirtualBest = solvers[:len(e.Solvers)], solvers[len(e.Solvers)]
	return r
}

// Names lists the solvers and then the virtual best. Other methods number them likewise.
func (r *Results) Names() []string { return append(slices.Clone(r.Experiment.Solvers), VirtualBest) }

// Groups returns the groups in the order of their first instances, with their instances.
func (r *Results) Groups() (names []string, members [][]int) {
	places := map[string]int{}
	for i, instance := range r.Instances {
		if _, seen := places[instance.Group]; !seen {
			places[instance.Group], names, members = len(names), append(names, instance.Group), append(members, nil)
		}
		members[places[instance.Group]] = append(members[places[instance.Group]], i)
	}
	return names, members
}

func (r *Results) runs(solver, instance int) []objective.Result {
	if solver == len(r.Runs) {
		return r.best[instance]
	}
	return r.Runs[solver][instance]
}

// Timed reports whether the objective is the time to a solution, and no cost.
func (r *Results) Timed() bool { return r.Goal == objective.Runtime }

// TimesToTarget gives the time at which each of a solver's runs on an instance solved it or,
// if the objective is a cost, reached the lowest of all solvers. It is +Inf if the run never did.
func (r *Results) TimesToTarget(solver, instance int) []float64 {
	var times []float64
	for _, result := range r.runs(solver, instance) {
		if r.atBest(result, instance) {
			times = append(times, r.timeToBest(result))
		} else {
			times = append(times, math.Inf(1))
		}
	}
	return times
}

// atBest reports whether a run has the lowest cost of all solvers. Where values are times, each solved run has.
func (r *Results) atBest(result objective.Result, instance int) bool {
	return result.Solved() && (r.Timed() || objective.SameCost(result, r.lowest[instance]))
}

func (r *Results) timeToBest(result objective.Result) float64 {
	if r.Timed() {
		return result.Value
	}
	return result.Effort
}

// ScoreOverTime gives a solver's mean score after each of some rising times. A run without a record counts from its end.
func (r *Results) ScoreOverTime(solver int, times []float64) []float64 {
	means := make([]float64, len(times))
	for i, instance := range r.Instances {
		for _, result := range r.runs(solver, i) {
			points := result.Progress.Points()
			if !result.Solved() {
				continue
			} else if points == nil {
				points = []objective.Point{{Effort: result.Effort, Value: result.Value}}
			}
			now := 0.0
			for t, time := range times {
				for ; len(points) > 0 && points[0].Effort <= time; points = points[1:] {
					now = r.score(objective.Result{Value: points[0].Value}, i, instance.BestKnown)
				}
				means[t] += now / float64(len(r.Instances)*r.Seeds)
			}
		}
	}
	return means
}

// score is the MaxSAT Evaluation's, against the lowest cost of all solvers or a lower one that is known.
func (r *Results) score(result objective.Result, instance int, bestKnown float64) float64 {
	if !result.Solved() {
		return 0
	} else if r.Timed() {
		return 1
	}
	return -objective.Objective{Goal: objective.Score}.Losses([]objective.Result{result, r.lowest[instance]}, bestKnown)[0]
}
