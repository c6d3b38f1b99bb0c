package ccls

import "racetune/solvers/internal/search"

// decreasing finds the best decreasing variable for CCLS+Dec, changed or not.
// Best knows the changed ones. An unchanged one still has the score that its
// own flip gave it, so it is enough to note the flips that leave it positive.
type decreasing struct{ unchanged search.Set }

func (d *decreasing) note(s *search.State, flipped search.Var) {
	if s.Score(flipped) > 0 && !d.unchanged.Has(flipped) {
		d.unchanged.Add(flipped)
	}
}

// best returns None if no variable is decreasing.
func (d *decreasing) best(s *search.State) search.Var {
	best, top := search.None, int64(0)
	if v := s.Best(); v != search.None && s.Score(v) > 0 {
		best, top = v, s.Score(v)
	}
	noted := d.unchanged.Members()
	for i := len(noted) - 1; i >= 0; i-- {
		if v := noted[i]; s.Changed(v) || s.Score(v) <= 0 {
			d.unchanged.Remove(v)
		} else if s.Score(v) > top {
			best, top = v, s.Score(v)
		}
	}
	s.Spend(len(noted))
	return best
}
