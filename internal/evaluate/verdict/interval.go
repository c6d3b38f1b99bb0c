package verdict

import (
	"math"
	"sort"
	"sync"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"racetune/internal/objective"
)

const (
	tail       = 0.025     // on each side of the interval
	mostNeeded = 1_000_000 // beyond this, a count of instances says nothing more
	// FewestInstances can show a gain: a fair coin gives so many wins in a row less often than tail.
	FewestInstances = 6
	// fewestForSame instances miss a kind that is one in five less often than tail.
	fewestForSame = 17
)

// A sample describes the gains on some instances, apart from their number.
type sample struct {
	mean, deviation, skew float64
	// wins and losses are shares of the instances. On those, the gain has a typical and a largest size.
	wins, losses, typical, largest float64
	weighting
}

// summarise turns one gain per instance into a verdict.
func summarise(gains []float64, w weighting, basis objective.Basis, margin float64) Verdict {
	v := Verdict{Basis: basis, Margin: margin, Instances: len(gains), Gain: stat.Mean(gains, nil)}
	s, n := sample{mean: v.Gain, weighting: w}, float64(len(gains))
	for _, gain := range gains {
		switch {
		case gain > 0:
			v.Wins++
		case gain < 0:
			v.Losses++
		default:
			v.Ties++
		}
		s.typical, s.largest = s.typical+math.Abs(gain), max(s.largest, math.Abs(gain))
	}
	s.wins, s.losses, s.typical = float64(v.Wins)/n, float64(v.Losses)/n, s.typical/float64(max(v.Wins+v.Losses, 1))
	if s.deviation = stat.StdDev(gains, nil); n > 2 && s.deviation > 0 {
		s.skew = stat.Skew(gains, nil)
	}
	v.Low, v.High = s.interval(v.Instances)
	if v.Verdict = s.outcome(v.Instances, margin); v.Verdict == Inconclusive {
		// This supposes that the sample stays as it is.
		v.Needed = sort.Search(mostNeeded, func(n int) bool { return n > v.Instances && s.outcome(n, margin) != Inconclusive })
	}
	return v
}

func (s sample) outcome(instances int, margin float64) Outcome {
	switch low, high := s.interval(instances); {
	case low > 0:
		return Better
	case high < 0:
		return Worse
	case low >= -margin && high <= margin && instances >= fewestForSame:
		return Same
	}
	return Inconclusive
}

// interval is the 95% interval of the mean, inside ±100%. It allows both for
// the spread of the instances that were drawn and for those that were not.
func (s sample) interval(instances int) (low, high float64) {
	n := float64(instances)
	switch {
	case n < 2:
		return -1, 1
	case s.mean < 0:
		s.mean, s.skew, s.wins, s.losses = -s.mean, -s.skew, s.losses, s.wins
		low, high = s.interval(instances)
		return 0 - high, 0 - low
	}
	low, high = s.student(n)
	loss, gain := s.unseen(n)
	weight := missed(n * (1 - s.uneven))
	low, high = min(low, s.mean-weight*(s.mean+loss)), max(high, s.mean+weight*(gain-s.mean))
	if s.losses == 0 && math.Round(s.wins*n) >= FewestInstances {
		// Wins of very different sizes are wins all the same: keep what the sign test shows.
		low = max(low, s.mean*(1-2*missed(FewestInstances)))
	}
	return max(low, -1), min(high, 1)
}

// student is Student's interval. That is too short on the side of a long tail, such
// as rare timeouts make, so the first Cornish-Fisher term extends that side.
func (s sample) student(n float64) (low, high float64) {
	t, stderr := critical(n-1), s.deviation/math.Sqrt(n)
	shift := s.skew * (2*1.96*1.96 + 1) / (6 * math.Sqrt(n)) * stderr
	return s.mean - t*stderr + min(shift, 0), s.mean + t*stderr + max(shift, 0)
}

// quantiles holds Student's for 1 to 50 degrees of freedom, which are slow to compute.
var quantiles = sync.OnceValue(func() (t [50]float64) {
	for i := range t {
		t[i] = distuv.StudentsT{Sigma: 1, Nu: float64(i + 1)}.Quantile(1 - tail)
	}
	return t
})

func critical(degrees float64) float64 {
	if degrees > 50 { // the series is good to 0.001 there
		return 1.96 + 2.4/degrees
	}
	return quantiles()[int(degrees)-1]
}

// missed is the largest share of instances that n draws can miss, except with probability tail. For six it is 46%.
func missed(n float64) float64 { return 1 - math.Pow(tail, 1/n) }

// unseen returns how much the missed instances may lose or gain, for a mean of 0 or more. No sample bounds
// that. A loss as large as the typical difference is the most that leaves six wins of six a verdict.
func (s sample) unseen(n float64) (loss, gain float64) {
	const longTail = 3
	loss, gain = s.typical, s.largest
	if s.mean > 0 && s.losses == 0 { // the more the gains vary, the further they may go on
		spread := s.largest / s.typical
		gain = max(gain, min(longTail*s.largest*spread*spread, 1))
	} else {
		gain = max(gain, min(longTail*s.largest, 1))
	}
	gain = max(gain, s.timeout)
	if differing := s.wins + s.losses; differing <= 0.5 && math.Round(differing*n) < FewestInstances {
		// Where most tie and few differ, nothing is known of the size of a difference.
		loss, gain = max(loss, 1), max(gain, 1)
	}
	if s.mean == 0 {
		return gain, gain
	}
	return loss, gain
}
