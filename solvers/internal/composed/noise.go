package composed

import (
	"math"

	"racetune/solvers/internal/search"
	"racetune/space"
)

// noise is the escape's probability of a random choice, or its temperature.
type noise struct {
	level float64

	adapts, falls bool
	highest, drop float64
	adaptive      search.AdaptiveNoise
}

const (
	// fallEvery is the number of steps between two looks at the run's progress.
	fallEvery = 64
	// unboundedFall, times the variables, stands in for the cutoff of a run that has none.
	unboundedFall = 1000
)

// newNoise starts from the current assignment.
func newNoise(s *search.State, config space.Config) noise {
	n := noise{highest: config.Float("noise") + config.Float("temperature")} // at most one is active
	switch config.Text("schedule") {
	case "adaptive":
		n.adapts, n.adaptive = true, search.NewAdaptiveNoise(s, config.Float("theta"), config.Float("phi"))
		if !config.Active("temperature") {
			n.highest = 1
		}
	case "falling":
		n.falls, n.drop = true, 1-config.Float("final")
		n.follow(s)
	default:
		n.level = n.highest
	}
	return n
}

// update is called after each step.
func (n *noise) update(s *search.State) {
	if n.adapts || n.falls {
		n.follow(s)
	}
}

func (n *noise) follow(s *search.State) {
	if n.adapts {
		n.adaptive.Adapt(s)
		n.level = n.highest * n.adaptive.Level
	} else if s.Flips()%fallEvery == 0 || n.level == 0 {
		progress := s.Progress(unboundedFall * uint64(s.Variables()+1))
		// The conversion forbids fused multiply-add.
		n.level = n.highest * (1 - float64(n.drop*fallen(progress)))
	}
}

// fallen returns how much of the present fall is done. The falls end at 1, 1/8, 1/64 ... of the
// cutoff, so a run that is stopped early has been through one of a good part of its length.
func fallen(progress float64) float64 {
	if progress < 0x1p-30 { // so near 0 it may come from the clock, even under a cutoff in flips
		return 0
	}
	fraction, exponent := math.Frexp(progress)
	eighths := math.Ldexp(fraction, (exponent%3+2)%3+1) // from 1 up to 8
	return (eighths - 1) / 7
}
