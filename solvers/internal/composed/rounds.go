package composed

import (
	"math"

	"racetune/solvers/internal/decimation"
	"racetune/solvers/internal/search"
	"racetune/space"
)

// rounds starts the search, and starts it again.
type rounds struct {
	count     int
	patience  uint64
	decimator *decimation.Decimator // nil for a random start

	best  []bool // nil unless a restart perturbs
	kicks int
}

func newRounds(s *search.State, config space.Config) rounds {
	r := rounds{patience: math.MaxUint64}
	if start := config.Text("start"); start != "random" {
		r.decimator = decimation.New(s)
		r.decimator.Plain = start == "propagation"
	}
	if config.Active("patience") {
		r.patience = uint64(config.Int("patience"))
	}
	if config.Active("strength") {
		r.best = search.Scratch[bool](s, s.Variables())
		r.kicks = 1 + int(config.Float("strength")*float64(s.Variables()))
	}
	return r
}

func (r *rounds) begin(m *solver, wasFeasible bool) {
	m.escape.second = search.None
	if r.count++; r.count > 1 && r.best != nil {
		r.perturb(m)
		return
	}
	if m.weights != nil {
		m.weights.Reset(wasFeasible)
	}
	if r.decimator != nil {
		r.decimator.Start()
	} else {
		m.Randomize()
	}
}

// perturb goes back to the best assignment and flips random variables. The weights stay.
func (r *rounds) perturb(m *solver) {
	m.CopyBest(r.best)
	m.ReturnTo(r.best)
	m.capped.Reset()
	for left := r.kicks; left > 0 && m.Running(); left-- {
		m.move(search.Var(m.Below(m.Variables())))
	}
}
