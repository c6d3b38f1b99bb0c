// Package composed builds a solver from the parts of the published families, so that tuning
// can search their mixes. Each kind of part has a file.
package composed

import (
	"math"

	"racetune/solvers/internal/search"
	"racetune/solvers/internal/weighting"
	"racetune/space"
)

type solver struct {
	*search.State
	greedy greedy
	escape escape
	noise  noise

	weights weighting.Scheme // nil if they never change
	capped  search.Capped
	mean    int64 // of the soft weights, as given

	escapes uint64
}

func run(s *search.State, config space.Config) {
	s.Track(tracking(config))
	m := &solver{State: s, greedy: newGreedy(s, config), mean: int64(math.Round(s.MeanSoftWeight()))}
	m.escape, m.weights = newEscape(s, config), newWeights(s, config, &m.capped)
	rounds := newRounds(s, config)
	defer func() { // a Checkpoint may end the run
		s.Report("greedy_share", s.PerFlip(s.Flips()-m.escapes), "share of the steps that were not an escape")
		s.Report("restarts", float64(max(rounds.count, 1)-1), "times that the search started again")
	}()

	for round := (search.Round{}); rounds.count == 0 || s.Running(); {
		rounds.begin(m, round.Feasible)
		m.noise = newNoise(s, config)
		for round = search.NewRound(s, rounds.patience); round.Running(s); m.noise.update(s) {
			v := m.escape.second
			if v != search.None {
				m.escape.second = search.None
			} else if m.greedy.kind != noGreedy {
				v = m.descend(round.Feasible)
			}
			if v == search.None {
				m.escapes++
				v = m.pickEscape()
			}
			m.move(v)
		}
	}
}

// tracking is the least that the parts need.
func tracking(config space.Config) search.Tracking {
	needs := search.Breaks
	switch escape := config.Text("escape"); {
	case config.Text("greedy") == "promising":
		needs = search.Promises
	case config.Text("candidates") == "score":
		needs = search.Gains
	case config.Text("greedy") == "best":
		needs = search.Ranks | search.Makes
	case config.Text("greedy") == "sample", escape != "walksat" && escape != "probsat":
		needs = search.Scores
	}
	if config.Text("forbid") == "cc" {
		needs |= search.Changes
	}
	if config.Text("undo") == "false" {
		needs |= search.Rests
	}
	if isDynamic(config) {
		needs |= search.Weights
	}
	return needs
}

// descend returns the variable of a greedy step, or None for an escape.
func (m *solver) descend(feasible bool) search.Var {
	s, g := m.State, &m.greedy
	if g.dp > 0 && s.Chance(g.dp) {
		if v := g.bestDecreasing(s); v != search.None {
			return v
		}
	}
	if m.escape.kind == walk && s.Chance(m.noise.level) {
		return search.None
	}
	v := g.pick(s)
	if m.weights == nil && !g.aspiresByGain || v != search.None && s.Score(v) > 0 {
		return v
	}
	if g.aspiresByGain {
		if best := g.bestDecreasing(s); best != search.None && s.Score(best) > m.unit() {
			return best
		}
	}
	if m.weights != nil {
		m.weights.Update(feasible)
	}
	return v
}

func (m *solver) move(v search.Var) {
	if v == search.None {
		m.Move(v)
		return
	}
	m.Flip(v)
	m.capped.Note(m.State)
	if m.greedy.remembers {
		m.greedy.note(m.State, v)
	}
}

// unit is a clause's usual weight, by which scores are measured.
func (m *solver) unit() int64 {
	if m.weights == nil {
		return m.mean
	}
	return max(m.Penalty()/int64(m.FalseCount()), 1)
}
