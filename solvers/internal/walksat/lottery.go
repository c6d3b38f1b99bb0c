package walksat

import (
	"math/bits"

	"racetune/solvers/internal/search"
)

// A lottery draws a false clause with a probability in proportion to its weight.
type lottery struct {
	heaviest int64 // of the soft clauses
}

func newLottery(s *search.State) *lottery {
	l := &lottery{heaviest: 1}
	for c := search.Clause(s.HardClauses()); int(c) < s.Clauses(); c++ {
		l.heaviest = max(l.heaviest, s.Weight(c))
	}
	s.Spend(s.Clauses())
	return l
}

func (l *lottery) draw(s *search.State) search.Clause {
	ticket := below(s, s.Penalty())
	total := s.Penalty()
	if hard := s.FalseHard(); len(hard) > 0 {
		hardTotal := int64(len(hard)) * s.Weight(hard[0])
		if ticket < hardTotal {
			return hard[s.Below(len(hard))]
		}
		ticket, total = ticket-hardTotal, total-hardTotal
	}
	soft := s.FalseSoft()
	// Rejection takes heaviest/mean draws, and a scan half of the false clauses.
	if total/drawCost > l.heaviest {
		for {
			s.Spend(2 * drawCost / 3)
			if c := soft[s.Below(len(soft))]; below(s, l.heaviest) < s.Weight(c) {
				return c
			}
		}
	}
	// From the back, since a heavy clause is seldom false for long.
	i := len(soft) - 1
	for ; ticket >= s.Weight(soft[i]); i-- {
		ticket -= s.Weight(soft[i])
	}
	s.Spend((len(soft) - i + 1) / 2)
	return soft[i]
}

// drawCost is about how many clauses can be scanned in the time of two rejected draws.
const drawCost = 8

func below(s *search.State, n int64) int64 {
	high, _ := bits.Mul64(s.Uint64(), uint64(n))
	return int64(high)
}
