package classes

import (
	"slices"

	"racetune/internal/objective"
	"racetune/internal/run"
	"racetune/space"
	"racetune/tuner/internal/search"
)

// A blockQueue runs given configurations side by side, on one instance and a new seed at a time.
type blockQueue struct {
	searches *searches
	queue    []cell
	pending  map[int]cell
}

// A block is the runs of several configurations on one instance and seed.
type block struct {
	instance int
	seed     uint64
	configs  []space.Config
	results  []objective.Result
	missing  int
}

// A cell is one run of a block.
type cell struct {
	*block
	place int
}

func (e *blockQueue) add(configs []space.Config, instance int) *block {
	s := &block{instance: instance, seed: search.NewSeed(e.searches.rng), configs: configs,
		results: make([]objective.Result, len(configs)), missing: len(configs)}
	for place := range configs {
		e.queue = append(e.queue, cell{s, place})
	}
	return s
}

func (e *blockQueue) finished() bool { return len(e.queue) == 0 && len(e.pending) == 0 }

// abandon gives up the runs that have not ended.
func (e *blockQueue) abandon() {
	e.queue = nil
	clear(e.pending)
}

func (e *blockQueue) next(id int) (run.Trial, bool) {
	for len(e.queue) > 0 {
		s := e.queue[0]
		e.queue = e.queue[1:]
		trial := run.Trial{Config: s.configs[s.place], Instance: s.instance, Seed: s.seed}
		if result, known := e.recall(trial); known {
			s.fill(result)
			continue
		}
		e.pending[id] = s
		return trial, true
	}
	return run.Trial{}, false
}

// recall finds the result that a deterministic target has already given.
func (e *blockQueue) recall(trial run.Trial) (objective.Result, bool) {
	if !e.searches.Deterministic {
		return objective.Result{}, false
	}
	i := slices.IndexFunc(e.searches.runs, func(r search.Run) bool {
		return r.Instance == trial.Instance && r.Status != objective.Capped && r.Config.Key() == trial.Config.Key()
	})
	if i < 0 {
		return objective.Result{}, false
	}
	return e.searches.runs[i].Result, true
}

func (e *blockQueue) observe(r search.Run) {
	if s, ours := e.pending[r.ID]; ours {
		delete(e.pending, r.ID)
		s.fill(r.Result)
	}
}

func (s cell) fill(result objective.Result) {
	s.results[s.place] = result
	s.missing--
}

func complete(blocks []*block) []*block {
	return slices.DeleteFunc(slices.Clone(blocks), func(s *block) bool { return s.missing > 0 })
}
