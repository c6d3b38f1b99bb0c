package classes

import (
	"math/rand/v2"
	"slices"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// evidence holds a plan's runs, and queues the blocks that the plan asks for itself.
type evidence struct {
	*Job
	rng  *rand.Rand
	runs []search.Run // all so far, Prior included
	// blocks lists the places in runs of the runs that can be compared.
	blocks  [][]int
	blockAt map[block]int

	queue   []run.Trial
	pending map[int]bool // the IDs of the queue's trials in flight
	awaited map[int]bool // the IDs of all trials in flight
	spent   int          // trials asked for
	total   int          // the budget, as last told
}

type block struct {
	instance int
	seed     uint64
}

func newEvidence(j *Job) *evidence {
	e := &evidence{Job: j, rng: rand.New(rand.NewPCG(j.Seed, randomStream)), total: j.Budget,
		blockAt: map[block]int{}, pending: map[int]bool{}, awaited: map[int]bool{}}
	for _, r := range j.Prior {
		e.record(r)
	}
	return e
}

func (e *evidence) blockOf(t run.Trial) block {
	if e.Deterministic {
		return block{instance: t.Instance}
	}
	return block{t.Instance, t.Seed}
}

func (e *evidence) record(r search.Run) {
	at, known := e.blockAt[e.blockOf(r.Trial)]
	if !known {
		at, e.blocks = len(e.blocks), append(e.blocks, nil)
		e.blockAt[e.blockOf(r.Trial)] = at
	}
	e.blocks[at], e.runs = append(e.blocks[at], len(e.runs)), append(e.runs, r)
}

func (e *evidence) observe(r search.Run) {
	e.record(r)
	delete(e.awaited, r.ID)
	delete(e.pending, r.ID)
}

func (e *evidence) results(places []int) []objective.Result {
	results := make([]objective.Result, len(places))
	for at, place := range places {
		results[at] = e.runs[place].Result
	}
	return results
}

// progress is the share of the budget that has been asked for.
func (e *evidence) progress() float64 { return float64(e.spent) / float64(e.total) }

func (e *evidence) shuffled(instances []int) []int {
	order := slices.Clone(instances)
	e.rng.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })
	return order
}

// enqueue asks for configurations side by side on an instance with a new seed,
// except for what a deterministic target has already run.
func (e *evidence) enqueue(configs []space.Config, instance int) {
	seed, made := search.NewSeed(e.rng), map[string]bool{}
	if at, known := e.blockAt[block{instance: instance}]; known && e.Deterministic {
		for _, place := range e.blocks[at] {
			made[e.runs[place].Config.Key()] = true
		}
	}
	for _, c := range configs {
		if !made[c.Key()] {
			e.queue = append(e.queue, run.Trial{Config: c, Instance: instance, Seed: seed})
		}
	}
}

func (e *evidence) queueFinished() bool { return len(e.queue) == 0 && len(e.pending) == 0 }

// step is the Next of a plan. The queue goes first, and fill may have trials while its results are awaited.
// advance moves the plan to its next stage if that is due or if forced, and reports whether there was one.
func (e *evidence) step(id, left int, fill func(left int) (run.Trial, bool), advance func(forced bool) bool) (trial run.Trial, ok bool) {
	e.spent, e.total = id, id+left
	advance(false)
	for {
		if ok = len(e.queue) > 0; ok {
			trial, e.queue, e.pending[id] = e.queue[0], e.queue[1:], true
		} else if fill != nil {
			trial, ok = fill(left)
		}
		if ok {
			e.spent, e.awaited[id] = id+1, true
			return trial, true
		}
		// Searches that have nothing left to learn end their stage early.
		if len(e.awaited) > 0 || !advance(true) {
			return run.Trial{}, false
		}
	}
}

// refuted reports whether a configuration has given a wrong answer, which no gain makes up for.
func (e *evidence) refuted(c space.Config) bool {
	return slices.ContainsFunc(e.runs, func(r search.Run) bool { return r.Status == objective.Wrong && r.Config.Key() == c.Key() })
}
