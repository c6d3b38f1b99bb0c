package search

// When Gains are tracked, risen holds every variable with a positive score, and
// some whose score has fallen since. All others have the watch 0.

// watchGains starts the watch after a recount. What was improving before keeps its place.
func (s *State) watchGains() {
	for v := range s.cells {
		s.cells[v].watch = 0
	}
	for _, v := range s.risen {
		s.cells[v].watch = unwatched
	}
	for v := range s.cells {
		s.risen = s.cells[v].report(Var(v), s.risen)
	}
	s.settled = false
}

// Improving returns the variables with a positive Score, valid until the next change.
// It takes time in their number. A family that tracks Promises must call it at every step.
func (s *State) Improving() []Var {
	if !s.settled {
		s.settle()
	}
	return s.risen
}

// IsPromising reports whether the Score of v, a variable of Improving, became positive other than by a flip of v.
func (s *State) IsPromising(v Var) bool { return s.promising[v] }

// settle drops the stale variables from risen, and returns the rank of the best.
func (s *State) settle() rank {
	if s.promising != nil {
		for _, v := range s.risen[s.known:] {
			*at(s.promising, v) = *at(s.flipped, v) != max(s.flips, 1)
		}
	}
	best, kept := worst, s.risen[:0]
	for _, v := range s.risen {
		rank := s.rankOf(v)
		best = best.max(rank)
		stays := bit(rank.score > 0)
		at(s.cells, v).watch = unwatched & -int64(stays)
		kept = pushIf(kept, v, stays)
	}
	s.ticks += settleTicks * uint64(len(s.risen))
	s.risen, s.known, s.settled = s.risen[:len(kept)], len(kept), true
	return best
}

// PickImproving is the greedy step of SATLike and NuWLS, among the variables with a
// positive Score. With probability noise it returns a random one. Otherwise it draws
// so many samples and returns the best, the oldest among ties; if there are fewer
// variables than samples, it looks at each once. If there are none it returns None.
func (s *State) PickImproving(noise float64, samples int) Var {
	if len(s.risen) >= 2*samples {
		wanted := samples
		if s.Chance(noise) {
			wanted = 1
		}
		if v := s.sample(wanted, 2*samples); v != None {
			return v
		}
	}
	best := s.settle()
	switch {
	case len(s.risen) == 0:
		return None
	case s.Chance(noise):
		return s.RandomOf(s.risen)
	case len(s.risen) < samples:
		return best.variable()
	}
	return s.sample(samples, 0)
}

// sample returns the best of so many draws from risen, and drops the stale variables
// that it meets. It gives up with None if that leaves fewer than least.
func (s *State) sample(draws, least int) Var {
	s.ticks += sampleTicks * uint64(draws)
	best, rng, risen := worst, s.Rand, s.risen
	for draws > 0 {
		place := at(risen, rng.Below(len(risen)))
		v := *place
		cell := at(s.cells, v)
		if cell.score <= 0 {
			cell.watch, *place = 0, risen[len(risen)-1]
			risen = risen[:len(risen)-1]
			if len(risen) < least {
				break
			}
			continue
		}
		draws--
		if cell.score >= best.score {
			best = best.max(s.rankOf(v))
		}
	}
	s.ticks += staleTicks * uint64(len(s.risen)-len(risen))
	s.Rand, s.risen = rng, risen
	if draws > 0 {
		return None
	}
	return best.variable()
}
