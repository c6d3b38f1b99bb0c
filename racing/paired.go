package racing

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// Test is the outcome of a hypothesis test.
type Test struct {
	Statistic float64
	P         float64 // two-sided; 1 where the data cannot show a difference
}

// exactWilcoxonBelow is the sample size from which the normal approximation takes over, as in R.
const exactWilcoxonBelow = 50

// PairedT tests whether the mean of a[i] - b[i] is zero. The slices must be equally long.
func PairedT(a, b []float64) Test {
	n := float64(len(a))
	if n < 2 {
		return Test{P: 1}
	}
	mean, deviation := stat.MeanStdDev(differences(a, b), nil)
	if mean == 0 {
		return Test{P: 1}
	}
	t := mean / (deviation / math.Sqrt(n))
	return Test{Statistic: t, P: twoSidedT(t, n-1)}
}

// Wilcoxon is the signed-rank test of a[i] - b[i]. The slices must be equally long.
//
// Zero differences are left out, and the statistic is the rank sum of the
// positive ones. With fewer than 50 left the p-value is exact, given the ties.
// With more it is the normal approximation, corrected for ties and continuity.
func Wilcoxon(a, b []float64) Test {
	var signed, sizes []float64
	for _, d := range differences(a, b) {
		if d != 0 {
			signed = append(signed, d)
			sizes = append(sizes, math.Abs(d))
		}
	}
	ranks := Ranks(sizes)
	var positive, total, squares float64
	for i, rank := range ranks {
		if signed[i] > 0 {
			positive += rank
		}
		total += rank
		squares += rank * rank
	}
	smaller := min(positive, total-positive)
	if len(ranks) < exactWilcoxonBelow {
		return Test{Statistic: positive, P: min(1, 2*signedRankCDF(ranks, smaller))}
	}
	z := (smaller + 0.5 - total/2) / math.Sqrt(squares/4)
	return Test{Statistic: positive, P: min(1, 2*distuv.UnitNormal.CDF(z))}
}

// signedRankCDF is the chance that ranks, each kept by a fair coin, sum to at most limit.
func signedRankCDF(ranks []float64, limit float64) float64 {
	// Tied ranks end in a half, so sums are counted in halves.
	ways := make([]float64, int(2*limit)+1)
	ways[0] = 1
	for _, rank := range ranks {
		halves := int(2 * rank)
		for sum := len(ways) - 1; sum >= halves; sum-- {
			ways[sum] += ways[sum-halves]
		}
	}
	var total float64
	for _, w := range ways {
		total += w
	}
	return math.Ldexp(total, -len(ranks))
}

func differences(a, b []float64) []float64 {
	if len(a) != len(b) {
		panic("racing: paired samples differ in length")
	}
	d := make([]float64, len(a))
	for i := range a {
		if a[i] != b[i] { // two equal infinities tie
			d[i] = a[i] - b[i]
		}
	}
	return d
}

func twoSidedT(t, freedom float64) float64 {
	if math.IsInf(t, 0) {
		return 0
	}
	return 2 * distuv.StudentsT{Sigma: 1, Nu: freedom}.CDF(-math.Abs(t))
}
