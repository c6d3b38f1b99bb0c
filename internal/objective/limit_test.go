package objective

import (
	"math"
	"math/rand/v2"
	"testing"
)

func estimateOf(values ...float64) Estimate {
	var units [][]Result
	for _, x := range values {
		units = append(units, []Result{{Measures: NewMeasures(map[string]float64{"m": x})}})
	}
	return Objective{}.Estimate("m", units)
}

func TestLimitsReadAsTheyAreWritten(t *testing.T) {
	for text, want := range map[string]string{"memory<=2e3": "memory <= 2000", " f1 score ≥ -0.5 ": "f1 score >= -0.5"} {
		if l, err := ParseLimit(text); err != nil || l.String() != want {
			t.Errorf("%q is read as %v, %v", text, l, err)
		}
	}
	for _, text := range []string{"memory < 3", "memory <= 2GB", "<= 3", "memory <= nan", "1 <= memory <= 3", "memory"} {
		if l, err := ParseLimit(text); err == nil {
			t.Errorf("%q is read as %v", text, l)
		}
	}
}

func TestConfidenceIsStudentsWithoutSkew(t *testing.T) {
	// scipy.stats.ttest_1samp([1, 2, 3, 4, 5], 4.5, alternative="greater").pvalue
	const want = 0.949404
	e := estimateOf(1, 2, 3, 4, 5)
	if below, above := (Limit{"m", false, 4.5}).Confidence(e), (Limit{"m", true, 4.5}).Confidence(e); math.Abs(below-want) > 1e-5 || math.Abs(above+want-1) > 1e-5 {
		t.Errorf("the confidences are %v and %v", below, above)
	}
	if c := (Limit{"m", false, 0.1}).Confidence(estimateOf(0.1, 0.1, 0.1)); c != 1 {
		t.Errorf("a constant at its bound has confidence %v", c)
	}
	if c := (Limit{"m", false, 9}).Confidence(estimateOf(1)); c != 0.5 {
		t.Errorf("one value has confidence %v", c)
	}
}

func TestALimitAtTheTrueMeanIsRarelyConfirmed(t *testing.T) {
	const samples = 2000
	rng := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		draw func() float64
		mean float64
	}{"normal": {rng.NormFloat64, 0}, "log-normal": {func() float64 { return math.Exp(0.5 * rng.NormFloat64()) }, math.Exp(0.125)}} {
		confirmed, values := 0.0, make([]float64, 30)
		for range samples {
			for i := range values {
				values[i] = c.draw()
			}
			if (Limit{"m", false, c.mean}).Confidence(estimateOf(values...)) >= Sure {
				confirmed++
			}
		}
		if rate := confirmed / samples; rate < 0.03 || rate > 0.075 {
			t.Errorf("%s: confirmed in a share of %v", name, rate)
		}
	}
}

func TestOnlySoundRunsHaveMeasures(t *testing.T) {
	o, m := Objective{Goal: Runtime, Cutoff: 2}, NewMeasures(map[string]float64{"m": 3, "lost": math.NaN()})
	for _, c := range []struct {
		Result
		measure string
		want    float64
		found   bool
	}{
		{Result{Measures: m}, "m", 3, true}, {Result{Measures: m}, "lost", 0, false}, {Result{Seconds: 4}, CPUTime, 4, true},
		{Result{Status: Timeout, Value: 2}, Cost, 20, true}, {Result{Status: Timeout, Measures: m}, "m", 3, true},
		{Result{Status: Capped, Measures: m}, "m", 0, false}, {Result{Status: Crashed, Measures: m}, "m", 0, false},
	} {
		if got, found := o.Read(c.Result, c.measure); got != c.want || found != c.found {
			t.Errorf("%s of %+v is %v, %v", c.measure, c.Result, got, found)
		}
	}
}
