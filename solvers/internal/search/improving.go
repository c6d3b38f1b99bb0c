package search

import "math"

// When Gains are tracked, risen holds every variable with a positive score, and
// some whose score has fallen since. All others have the watch 0.

// watchGains starts the watch after a recount. What was improving before keeps its place.
func (s *State) watchGains() {
	for v := range s.variables {
		s.cells[v].watch = 0
	}
	for _, v := range s.risen {
		s.cells[v].watch = unwatched
	}
	for v := range Var(s.variables) {
		s.report(v)
	}
	s.settled = false
}

// Improving returns the variables with a positive Score, valid until the next change.
// It takes time in their number. A family that tracks Promises must call it at every step.
func (s *State) Improving() []Var {
	s.BestImproving(Choice{})
	return s.risen
}

// Forbidden reports whether a variable of Improving is one that BestImproving passes over:
// it has not Changed, if Changes are tracked; or, if Promises are, it is not
// promising, which means that its own flip made its Score positive.
func (s *State) Forbidden(v Var) bool { return s.forbidden[2*v] >= unchanged }

// Choice says which variable BestImproving prefers.
type Choice struct {
	ByAge  bool   // the oldest, whatever its score
	Tenure uint64 // none that was flipped in the last so many steps
}

// From this length on, most variables stay and lose, so branches beat their absence.
const longList = 100

// BestImproving returns the variable of Improving with the highest Score, the oldest among
// ties, or None. It passes over those that are Forbidden, and counts as a call of Improving.
func (s *State) BestImproving(choice Choice) Var {
	if s.Tracks(Promises) {
		for _, v := range s.risen[s.known:] {
			*at(s.forbidden, 2*v) = unchanged * bit(*at(s.flipped, v) == max(s.flips, 1))
		}
	}
	ceiling, newest := int64(math.MaxInt64), s.flips-min(choice.Tenure, s.flips)
	if choice.ByAge {
		ceiling = 1
	}
	listed := len(s.risen)
	var best Var
	if listed < longList {
		best = settle(s, ceiling, newest)
	} else {
		best = settlePlain(s, ceiling, newest)
	}
	if !s.settled {
		s.ticks += settleTicks * uint64(listed) / 2
	}
	s.known, s.settled = len(s.risen), true
	return best
}

// settlePlain drops the stale variables from risen. It returns the best of those that are
// not forbidden and whose last flip is no later than newest, with scores cut off at ceiling.
func settlePlain(s *State, ceiling int64, newest uint64) Var {
	risen, cells, kept := s.risen, s.cells, 0
	best := rank{score: 0, stamp: 0}
	for _, v := range risen {
		cell := at(cells, v)
		if cell.score <= 0 {
			cell.watch = 0
			continue
		}
		*at(risen, kept) = v
		kept++
		score := min(cell.score, ceiling)
		if score < best.score {
			continue
		}
		flipped := *at(s.flipped, v)
		if stamp := flipped<<variableBits | uint64(v); (score > best.score || stamp < best.stamp) && flipped <= newest && !s.Forbidden(v) {
			best = rank{score, stamp}
		}
	}
	s.risen = risen[:kept]
	if best.score == 0 {
		return None
	}
	return best.variable()
}

// GainAfter returns the highest Score, or 0, among the variables that a flip of v would
// add to Improving, which must have been called since the last flip. It flips v and back.
func (s *State) GainAfter(v Var) int64 {
	s.update(v)
	s.chargeMisses(v, s.flips-min(s.flipped[v], s.flips))
	var gain int64
	for _, u := range s.risen[s.known:] {
		gain = max(gain, at(s.cells, u).score*int64(bit(u != v)))
	}
	s.update(v)
	for _, u := range s.risen[s.known:] {
		at(s.cells, u).watch = 0
	}
	s.risen = s.risen[:s.known]
	return gain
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
	best := s.BestImproving(Choice{})
	switch {
	case len(s.risen) == 0:
		return None
	case s.Chance(noise):
		return s.RandomOf(s.risen)
	case len(s.risen) < samples:
		return best
	}
	return s.sample(samples, 0)
}

// sample returns the best of so many draws from risen, and drops the stale variables
// that it meets. It gives up with None if that leaves fewer than least.
func (s *State) sample(draws, least int) Var {
	s.ticks += s.prices.sample * uint64(draws)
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
