package main

import (
	"context"
	"errors"
	"math/rand/v2"
	"path/filepath"

	"racetune/instances"
	"racetune/solvers"
	"racetune/space"
	"racetune/tuner"
)

// A task is a folder split in halves, and the families that suit it.
type task struct {
	seed   int
	train  []string
	test   []*solvers.Problem
	space  *space.Space
	starts []space.Config
}

func newTask(folder string, seed int) (*task, error) {
	folder, err := filepath.Abs(folder)
	if err != nil {
		return nil, err
	}
	paths, err := filepath.Glob(filepath.Join(folder, "*cnf*"))
	if err != nil || len(paths) < 4 {
		return nil, errors.New("want at least four instances")
	}
	rand.New(rand.NewPCG(uint64(seed), 0)).Shuffle(len(paths), func(i, j int) { paths[i], paths[j] = paths[j], paths[i] })
	t := &task{seed: seed, train: paths[:len(paths)/2]}
	for _, path := range paths[len(paths)/2:] {
		formula, err := instances.Load(path)
		if err != nil {
			return nil, err
		}
		t.test = append(t.test, solvers.Prepare(formula))
	}
	first, err := instances.Load(t.train[0])
	if err != nil {
		return nil, err
	}
	return t, t.chooseFamilies(first.Features())
}

func (t *task) chooseFamilies(features instances.Features) (err error) {
	var families []space.Family
	var published []space.Config
	for _, f := range solvers.Families() {
		if !f.Optional && f.Suits(solvers.KindOf(features, false)) {
			families, published = append(families, space.Family{Name: f.Name, Space: f.Space()}), append(published, f.Published(features))
		}
	}
	if t.space, err = space.Union(families...); err != nil {
		return err
	}
	t.starts = make([]space.Config, len(families))
	for i, f := range families {
		if t.starts[i], err = t.space.Join(f.Name, published[i]); err != nil {
			return err
		}
	}
	return nil
}

// results runs a winner on a held-out instance.
func (s settings) results(problem *solvers.Problem, winner space.Config) ([]tuner.Result, error) {
	name, config := winner.Split()
	family, err := solvers.Find(name)
	if err != nil {
		return nil, err
	}
	results := make([]tuner.Result, s.testSeeds)
	for i := range results {
		solution, err := solvers.Solve(context.Background(), problem, family, config, solvers.Options{Seed: uint64(i + 1), Ticks: s.ticks})
		if err != nil {
			return nil, err
		}
		results[i] = tuner.Result{Value: float64(solution.Cost), Exact: solution.Cost, Effort: float64(solution.BestTicks)}
		if !solution.Feasible {
			results[i] = tuner.Result{Status: tuner.Infeasible, Value: float64(solution.FalseHard)}
		}
	}
	return results, nil
}
