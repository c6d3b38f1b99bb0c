package instances

import (
	"fmt"
	"math/big"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

func TestDecimalWeightsCostWhatTheFileSays(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		number := rapid.StringMatching(`[0-9]{1,4}(\.[0-9]{0,6})?(e-?[0-3])?|\.[0-9]{1,3}`)
		top, hard, want := number.Draw(t, "top"), 0, new(big.Rat)
		limit, _ := new(big.Rat).SetString(top)
		weights := rapid.SliceOfN(number, 1, 12).Draw(t, "weights")
		text := fmt.Sprintf("p wcnf 1 %d %s\n", len(weights), top)
		for _, weight := range weights {
			text += weight + " 1 0\n"
			if exact, _ := new(big.Rat).SetString(weight); exact.Cmp(limit) >= 0 {
				hard++
			} else {
				want.Add(want, exact)
			}
		}
		var digests [2]string
		for pass := range digests {
			f, err := Read(strings.NewReader(text), "f")
			if err != nil {
				t.Fatal(err)
			}
			cost, falseHard := f.Cost([]bool{false})
			if got, _ := new(big.Rat).SetString(f.InFileUnits(cost).String()); got.Cmp(want) != 0 || falseHard != hard {
				t.Fatalf("%scosts %v with %d hard clauses, want %v and %d", text, f.InFileUnits(cost), falseHard, want, hard)
			}
			var written strings.Builder
			if err := f.Write(&written); err != nil || !strings.HasPrefix(written.String(), "p wcnf") {
				t.Fatal(err, written.String())
			}
			text, digests[pass] = written.String(), f.Digest()
		}
		if digests[0] != digests[1] {
			t.Fatal("writing changed the digest")
		}
	})
}

func TestDecimalLimitsAndDigests(t *testing.T) {
	for _, text := range []string{"0.0000000000000000001 1 0\n2 1 0\n", "2 1 0\n1e-19 1 0\n", "1e-20 1 0\n", "1,5 1 0\n"} {
		if _, err := Read(strings.NewReader(text), "f"); err == nil {
			t.Errorf("%q was read", text)
		}
	}
	small, _ := Read(strings.NewReader("0.5 1 0\n"), "f")
	large, _ := Read(strings.NewReader("5 1 0\n"), "f")
	if small.Digest() == large.Digest() {
		t.Error("formulas with other costs share a digest")
	}
	if got := (Decimal{29999999999999993, 17}).Nearest(1); got != 3 {
		t.Errorf("rounded to %d", got)
	}
}

func TestALoneZeroAfterTheLastClauseIsAnEndMark(t *testing.T) {
	for text, want := range map[string][3]int{ // clauses, cost, notes
		"p cnf 1 1\n1 0\n0\n":       {1, 0, 0},
		"p wcnf 1 1\n3 1 0\n0\n":    {1, 0, 0},
		"p cnf 1 2\n1 0\n0\n":       {2, 1, 0},
		"p cnf 1 1\n1 0\n-1 0\n0\n": {3, 2, 1},
	} {
		f, err := Read(strings.NewReader(text), "f")
		if err != nil {
			t.Fatal(err)
		}
		if cost, _ := f.Cost([]bool{true}); [3]int{f.Clauses(), int(cost), len(f.Notes())} != want {
			t.Errorf("%q: %d clauses, cost %d, notes %q", text, f.Clauses(), cost, f.Notes())
		}
	}
}
