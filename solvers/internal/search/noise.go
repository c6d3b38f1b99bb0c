package search

// AdaptiveNoise is the noise rule of Hoos (AAAI 2002): the noise rises while
// the search stagnates and falls when it improves.
type AdaptiveNoise struct {
	// Level is the current noise, from 0 to 1.
	Level float64

	phi      float64
	patience uint64
	step     uint64
	penalty  int64
}

// NewAdaptiveNoise starts at 0, from the current assignment. The search
// stagnates after theta steps per clause, and phi is the size of a change.
func NewAdaptiveNoise(s *State, theta, phi float64) AdaptiveNoise {
	return AdaptiveNoise{phi: phi, patience: uint64(theta * float64(s.Clauses())), step: s.flips, penalty: s.penalty}
}

// Adapt is called after each flip.
func (n *AdaptiveNoise) Adapt(s *State) {
	// The conversions forbid fused multiply-add, which rounds differently on arm64.
	switch {
	case s.flips-n.step > n.patience:
		n.Level += float64((1 - n.Level) * n.phi)
	case s.penalty < n.penalty:
		n.Level -= float64(n.Level * n.phi / 2)
	default:
		return
	}
	n.step, n.penalty = s.flips, s.penalty
}
