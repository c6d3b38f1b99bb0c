package tuner

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"racetune/space"
)

// halving runs random configurations side by side and replaces the worse half each round.
type halving struct {
	*job
	brief
	rng     *rand.Rand
	field   []space.Config
	runs    map[string][]Run
	byBlock map[[2]uint64][]Result
	queue   []Trial
}

func newHalving(j *job, b brief) *halving {
	h := &halving{job: j, brief: b, rng: j.random(), field: slices.Clone(b.start),
		runs: map[string][]Run{}, byBlock: map[[2]uint64][]Result{}}
	if len(h.field) == 0 {
		h.field = []space.Config{j.home}
	}
	for _, run := range b.evidence {
		if slices.Contains(b.instances, run.Instance) {
			h.observe(run)
		}
	}
	return h
}

func (h *halving) next(int) (Trial, bool) {
	if len(h.queue) == 0 {
		if len(h.runs) > 0 {
			h.field = h.ranked()
			h.field = h.field[:min(len(h.field), 5)]
		}
		for range 10 - len(h.field) {
			if c, err := h.Space.Sample(h.rng); err == nil {
				h.field = append(h.field, c)
			}
		}
		for range 3 {
			instance, seed := h.instances[h.rng.IntN(len(h.instances))], 1+h.rng.Uint64N(1<<31-1)
			for _, c := range h.field {
				h.queue = append(h.queue, Trial{Config: c, Instance: instance, Seed: seed})
			}
		}
	}
	trial := h.queue[0]
	h.queue = h.queue[1:]
	return trial, true
}

func (h *halving) observe(run Run) {
	h.runs[run.Config.Key()] = append(h.runs[run.Config.Key()], run)
	block := [2]uint64{uint64(run.Instance), run.Seed}
	h.byBlock[block] = append(h.byBlock[block], run.Result)
}

func (h *halving) predict(c space.Config) (mean, stderr float64) {
	n := 5.0
	for _, run := range h.runs[c.Key()] {
		for _, other := range h.byBlock[[2]uint64{uint64(run.Instance), run.Seed}] {
			mean, n = mean+float64(Compare(run.Result, other)), n+1
		}
	}
	return mean / n, 1 / n
}

func (h *halving) ranked() []space.Config {
	field := slices.Clone(h.field)
	slices.SortStableFunc(field, func(a, b space.Config) int {
		x, _ := h.predict(a)
		y, _ := h.predict(b)
		return cmp.Compare(x, y)
	})
	return field
}

func (h *halving) row() Row {
	best := h.ranked()[0]
	return Row{Class: h.class, Instances: h.instances, Best: Candidate{Config: best, Runs: len(h.runs[best.Key()])}}
}
