package verdict

import (
	"math"

	"racetune/internal/objective"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

const (
	tail       = 0.025     // on each side of the interval
	mostNeeded = 1_000_000 // beyond this, a count of instances says nothing more
	// fewestWins is the shortest run of outright wins that a fair coin gives less often than tail.
	fewestWins = 6
)

// summarise turns one gain per instance into a verdict.
func summarise(gains []float64, basis objective.Basis, margin float64) Verdict {
	v := Verdict{Basis: basis, Margin: margin, Instances: len(gains), Gain: stat.Mean(gains, nil)}
	for _, gain := range gains {
		switch {
		case gain > 0:
			v.Wins++
		case gain < 0:
			v.Losses++
		default:
			v.Ties++
		}
	}
	v.Low, v.High = interval(gains)
	switch {
	case v.Low > 0:
		v.Verdict = Better
	case v.High < 0:
		v.Verdict = Worse
	case v.Low >= -margin && v.High <= margin:
		v.Verdict = Same
	default:
		v.Verdict, v.Needed = Inconclusive, needed(gains, margin)
	}
	return v
}

// interval is Student's 95% interval of the mean, inside ±100%.
func interval(gains []float64) (low, high float64) {
	n := float64(len(gains))
	if n < 2 {
		return -1, 1
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	if deviation == 0 && math.Abs(mean) == 1 {
		// Outright wins alone have no variance, yet a few can be luck: bound their share exactly.
		bound := mean * (2*math.Pow(tail, 1/n) - 1)
		return min(mean, bound), max(mean, bound)
	}
	t, stderr := critical(n), deviation/math.Sqrt(n)
	low, high = mean-t*stderr, mean+t*stderr
	if n > 2 && deviation > 0 {
		// Student's interval is too short on the side of a long tail, such as rare
		// timeouts make. Extend that side by the first Cornish-Fisher term.
		shift := stat.Skew(gains, nil) * (2*1.96*1.96 + 1) / (6 * math.Sqrt(n)) * stderr
		low, high = low+min(shift, 0), high+max(shift, 0)
	}
	return max(low, -1), min(high, 1)
}

func critical(n float64) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1 - tail)
}

// needed is the number of instances at which, if the mean and the spread stay
// as they are, the interval clears zero or fits in the margin.
func needed(gains []float64, margin float64) int {
	least := max(len(gains)+1, fewestWins)
	if len(gains) < 2 {
		return least
	}
	mean, deviation := stat.MeanStdDev(gains, nil)
	width := max(math.Abs(mean), margin-math.Abs(mean))
	// The normal approximation is short by about two instances of what Student's interval needs.
	ratio := 1.96 * deviation / width
	return max(int(min(ratio*ratio, mostNeeded))+3, least)
}
