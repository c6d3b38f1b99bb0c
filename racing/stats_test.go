package racing_test

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/racing"
)

func wantTest(t *testing.T, name string, got racing.Test, statistic, p float64) {
	t.Helper()
	if !(math.Abs(got.Statistic-statistic) < 1e-9 && math.Abs(got.P-p) < 1e-9) {
		t.Errorf("%s = %+v, want statistic %v and p %v", name, got, statistic, p)
	}
}

// The expected values are those of R's friedman.test, wilcox.test and t.test,
// and of SciPy's wilcoxon over all permutations where ties rule out R's exact test.
func TestAgainstReferenceValues(t *testing.T) {
	f := racing.Friedman([][]float64{
		{1, 2, 3, 4}, {2, 2, 3, 5}, {3, 1, 4, 4}, {1, 3, 2, 5}, {2, 4, 4, 4}, {1, 1, 2, 3}, {2, 3, 1, 6},
	})
	wantTest(t, "Friedman", f.Test, 13.76190476190476, 0.00324782432288)
	wantTest(t, "post-hoc", f.PostHoc(2, 0), 2.92505060684966, 0.00904223321067)
	if want := []float64{10, 15, 18.5, 26.5}; !slices.Equal(f.RankSums, want) {
		t.Errorf("rank sums = %v, want %v", f.RankSums, want)
	}

	a := []float64{12.1, 9.4, 15.3, 7.7, 10.9, 13.6, 8.2, 11.5, 14.8}
	b := []float64{11.0, 9.9, 12.1, 6.3, 10.2, 11.1, 8.4, 9.5, 11.9}
	wantTest(t, "exact Wilcoxon", racing.Wilcoxon(a, b), 42, 0.01953125)
	wantTest(t, "paired t", racing.PairedT(a, b), 3.326866779256, 0.010432916676)

	tied := []float64{3, 1, -1, 2, 2, 4, 0, 3, -2, 5}
	wantTest(t, "Wilcoxon with ties", racing.Wilcoxon(tied, make([]float64, 10)), 39.5, 0.05078125)

	a, b = nil, nil
	for i := range 80 {
		a, b = append(a, float64(i*7%11)), append(b, float64(i*5%9))
	}
	wantTest(t, "approximate Wilcoxon", racing.Wilcoxon(a, b), 1688, 0.0632264999774)
}

func TestDataThatShowNothing(t *testing.T) {
	same := []float64{3, 3, math.Inf(1)}
	wantTest(t, "t on equal samples", racing.PairedT(same, same), 0, 1)
	wantTest(t, "t on one pair", racing.PairedT([]float64{1}, []float64{2}), 0, 1)
	wantTest(t, "Wilcoxon on equal samples", racing.Wilcoxon(same, same), 0, 1)
	wantTest(t, "Friedman on ties", racing.Friedman([][]float64{{1, 1}, {2, 2}}).Test, 0, 1)
	wantTest(t, "Friedman on nothing", racing.Friedman(nil).Test, 0, 1)
}

func TestTestsAreSymmetric(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(0, 70).Draw(t, "n")
		sample := rapid.SliceOfN(rapid.Map(rapid.IntRange(-4, 4), func(i int) float64 { return float64(i) }), n, n)
		a, b := sample.Draw(t, "a"), sample.Draw(t, "b")
		for _, test := range []func(a, b []float64) racing.Test{racing.PairedT, racing.Wilcoxon} {
			if p, q := test(a, b).P, test(b, a).P; !(p >= 0 && p <= 1 && math.Abs(p-q) < 1e-12) {
				t.Fatalf("p is %v one way and %v the other", p, q)
			}
		}
		if sum := floats.Sum(racing.Ranks(a)); sum != float64(n*(n+1))/2 {
			t.Fatalf("%d ranks sum to %v", n, sum)
		}
	})
}
