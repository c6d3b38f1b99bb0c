package ccls

import "racetune/solvers/internal/search"

// Decreasing finds the best decreasing variable for CCLS+Dec, changed or not.
// Best knows the changed ones. An unchanged one still has the score that its
// own flip gave it, so it is enough to note the flips that leave it positive.
type Decreasing struct{ unchanged search.Set }

// NewDecreasing returns one for a state that tracks Ranks and Changes.
func NewDecreasing(s *search.State) Decreasing { return Decreasing{search.NewSet(s)} }

// Note is called after each flip.
func (d *Decreasing) Note(s *search.State, flipped search.Var) {
	if s.Score(flipped) > 0 && !d.unchanged.Has(flipped) {
		d.unchanged.Add(flipped)
	}
}

// Best returns None if no variable is decreasing.
func (d *Decreasing) Best(s *search.State) search.Var {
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
