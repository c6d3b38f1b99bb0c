package gate

import (
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// If nothing has changed, the two runs of a pair are exchangeable, so each loss is as likely to
// have either sign. For any such losses, sum/sqrt(sum of squares) exceeds z at most 3.18 times as
// often as a normal variable does (the Bentkus-Dzindzalieva inequality). So the margins here hold
// for ties, heavy tails and skewed costs alike, where Student's would not.
const tailRatio = 3.18

// critical is the z that exchangeable pairs exceed with a probability of at most risk.
func critical(risk float64) float64 { return -distuv.UnitNormal.Quantile(risk / tailRatio) }

// margin is how far chance can move the mean of the losses, except with probability risk.
// It is infinite if there are too few to rule chance out at all.
func margin(losses []float64, risk float64) float64 {
	z, n := critical(risk), float64(len(losses))
	if n <= z*z {
		return math.Inf(1)
	}
	return z * stat.PopStdDev(losses, nil) / math.Sqrt(n-z*z)
}

// reach is how far above the tolerance a loss must lie to be caught nine times in ten.
func reach(losses []float64, risk float64) float64 {
	return margin(losses, risk) * (1 + distuv.UnitNormal.Quantile(0.9)/critical(risk))
}

// studentMargin is the one-sided margin of the mean of a sample.
func studentMargin(sample []float64, risk float64) float64 {
	n := float64(len(sample))
	if n < 2 {
		return math.Inf(1)
	}
	return distuv.StudentsT{Sigma: 1, Nu: n - 1}.Quantile(1-risk) * stat.StdDev(sample, nil) / math.Sqrt(n)
}

// signTest is the probability that fair coins give at least so many heads.
func signTest(heads, tails int) float64 {
	if heads == 0 {
		return 1
	}
	return distuv.Binomial{N: float64(heads + tails), P: 0.5}.CDF(float64(tails))
}
