package racing

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// FriedmanTest is the outcome of [Friedman], with what its post-hoc comparisons need.
type FriedmanTest struct {
	Test
	RankSums []float64 // of each candidate; the lowest is the best

	spread  float64 // standard error of the difference of two rank sums
	freedom float64
}

// Friedman tests whether all candidates do alike. blocks[i][j] is the result of
// candidate j on instance i. The statistic is corrected for ties.
func Friedman(blocks [][]float64) FriedmanTest {
	f := FriedmanTest{Test: Test{P: 1}}
	if len(blocks) == 0 {
		return f
	}
	f.RankSums = make([]float64, len(blocks[0]))
	var squares float64
	for _, block := range blocks {
		ranks := Ranks(block)
		floats.Add(f.RankSums, ranks)
		squares += floats.Dot(ranks, ranks)
	}

	n, k := float64(len(blocks)), float64(len(f.RankSums))
	allTied := n * k * (k + 1) * (k + 1) / 4
	if squares <= allTied {
		return f
	}
	sumSquares := floats.Dot(f.RankSums, f.RankSums)
	f.Statistic = (k - 1) * (sumSquares - n*allTied) / (squares - allTied)
	f.P = distuv.ChiSquared{K: k - 1}.Survival(f.Statistic)
	if f.freedom = (n - 1) * (k - 1); f.freedom > 0 {
		f.spread = math.Sqrt(2 * (n*squares - sumSquares) / f.freedom)
	}
	return f
}

// PostHoc is Conover's comparison of candidates i and j: a t test on their rank
// sums. Its statistic is positive where i is worse. The p-value is not adjusted
// for the number of comparisons.
func (f FriedmanTest) PostHoc(i, j int) Test {
	if f.freedom == 0 || f.RankSums[i] == f.RankSums[j] {
		return Test{P: 1}
	}
	t := (f.RankSums[i] - f.RankSums[j]) / f.spread
	return Test{Statistic: t, P: twoSidedT(t, f.freedom)}
}
