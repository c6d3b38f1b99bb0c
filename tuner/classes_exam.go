package tuner

import (
	"slices"

	"racetune/space"
)

// exams runs given configurations side by side, on one instance and a new seed at a time.
type exams struct {
	team    *team
	queue   []seat
	pending map[int]seat
}

// A sitting is the runs of several configurations on one instance and seed.
type sitting struct {
	instance int
	seed     uint64
	configs  []space.Config
	results  []Result
	missing  int
}

// A seat is one run of a sitting.
type seat struct {
	*sitting
	place int
}

func (e *exams) add(configs []space.Config, instance int) *sitting {
	s := &sitting{instance: instance, seed: 1 + e.team.rng.Uint64N(1<<31-1), configs: configs,
		results: make([]Result, len(configs)), missing: len(configs)}
	for place := range configs {
		e.queue = append(e.queue, seat{s, place})
	}
	return s
}

func (e *exams) finished() bool { return len(e.queue) == 0 && len(e.pending) == 0 }

// abandon gives up the runs that have not ended.
func (e *exams) abandon() {
	e.queue = nil
	clear(e.pending)
}

func (e *exams) next(id int) (Trial, bool) {
	for len(e.queue) > 0 {
		s := e.queue[0]
		e.queue = e.queue[1:]
		trial := Trial{Config: s.configs[s.place], Instance: s.instance, Seed: s.seed}
		if result, known := e.recall(trial); known {
			s.fill(result)
			continue
		}
		e.pending[id] = s
		return trial, true
	}
	return Trial{}, false
}

// recall finds the result that a deterministic target has already given.
func (e *exams) recall(trial Trial) (Result, bool) {
	if !e.team.Deterministic {
		return Result{}, false
	}
	i := slices.IndexFunc(e.team.runs, func(run Run) bool {
		return run.Instance == trial.Instance && run.Status != Capped && run.Config.Key() == trial.Config.Key()
	})
	if i < 0 {
		return Result{}, false
	}
	return e.team.runs[i].Result, true
}

func (e *exams) observe(run Run) {
	if s, ours := e.pending[run.ID]; ours {
		delete(e.pending, run.ID)
		s.fill(run.Result)
	}
}

func (s seat) fill(result Result) {
	s.results[s.place] = result
	s.missing--
}

func complete(sittings []*sitting) []*sitting {
	return slices.DeleteFunc(slices.Clone(sittings), func(s *sitting) bool { return s.missing > 0 })
}
