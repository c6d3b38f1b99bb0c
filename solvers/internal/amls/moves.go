package amls

import (
	"math"

	"racetune/solvers/internal/search"
)

type move struct {
	v     search.Var
	score int64
	tie   uint64 // the lower wins between equal scores
}

var noMove = move{v: search.None, score: math.MinInt64}

func (m move) beats(other move) bool {
	return m.score > other.score || m.score == other.score && m.tie < other.tie
}

// moves is what Algorithm 2 needs to know of the variables in false clauses.
type moves struct {
	tabu         move   // the best tabu one
	best, second move   // of the others
	latest       uint64 // the last flip among the others
}

func (a *solver) survey() moves {
	m := moves{tabu: noMove, best: noMove, second: noMove}
	for _, v := range a.Critical() {
		if a.isTabu(v) {
			if a.Score(v) >= m.tabu.score {
				if candidate := a.moveOf(v); candidate.beats(m.tabu) {
					m.tabu = candidate
				}
			}
			continue
		}
		m.latest = max(m.latest, a.LastFlip(v))
		if a.Score(v) < m.second.score {
			continue
		}
		if candidate := a.moveOf(v); candidate.beats(m.best) {
			m.best, m.second = candidate, m.best
		} else if candidate.beats(m.second) {
			m.second = candidate
		}
	}
	a.Spend(len(a.Critical()))
	a.Probe(15 + min(5*len(a.Critical())/4, 50)) // the first ones often lead
	return m
}

func (a *solver) moveOf(v search.Var) move {
	if a.randomTies {
		return move{v, a.Score(v), a.Uint64()}
	}
	return move{v, a.Score(v), a.LastFlip(v)}
}
