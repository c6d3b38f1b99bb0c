package instances

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
)

type clause struct {
	weight   uint64
	hard     bool
	literals []int32
}

func drawClauses(t *rapid.T, variables int32) []clause {
	literal := rapid.Int32Range(-variables, variables).Filter(func(l int32) bool { return l != 0 })
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) clause {
		return clause{rapid.Uint64Range(0, 1<<58).Draw(t, "weight"), rapid.Bool().Draw(t, "hard"), rapid.SliceOfN(literal, 0, 5).Draw(t, "literals")}
	}), 0, 30).Draw(t, "clauses")
}

func build(t *rapid.T, clauses []clause) *Formula {
	var b Builder
	for _, c := range clauses {
		if c.hard {
			b.AddHard(c.literals...)
		} else {
			b.AddSoft(c.weight, c.literals...)
		}
	}
	f, err := b.Formula()
	if err != nil {
		t.Fatal(err)
	}
	return f
}

func TestWrittenFormulasReadBack(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		f := build(t, drawClauses(t, freeVariables))
		var text strings.Builder
		if err := f.Write(&text); err != nil {
			t.Fatal(err)
		}
		// With other blanks than single ones, the parser's slow path does the work.
		blank := rapid.SampledFrom([]string{" ", "\t", "  "}).Draw(t, "blank")
		again, err := read(strings.ReplaceAll(text.String(), " ", blank))
		if err != nil || spell(again) != spell(f) || again.Digest() != f.Digest() {
			t.Fatalf("%s was read as %v, %v", &text, again, err)
		}
	})
}

func TestCostIsThatOfTheFalseClauses(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		clauses := drawClauses(t, 4)
		values := rapid.SliceOfN(rapid.Bool(), 4, 4).Draw(t, "values")
		wantCost, wantHard := uint64(0), 0
		for _, c := range clauses {
			switch {
			case slices.ContainsFunc(c.literals, func(l int32) bool { return values[max(l, -l)-1] == (l > 0) }):
			case c.hard:
				wantHard++
			default:
				wantCost += c.weight
			}
		}
		if cost, hard := build(t, clauses).Cost(values); cost != wantCost || hard != wantHard {
			t.Fatalf("got %d and %d, want %d and %d", cost, hard, wantCost, wantHard)
		}
	})
}

func TestDigest(t *testing.T) {
	seen := map[string]string{}
	for _, text := range []string{"1 1 2 0", "1 1 -2 0", "2 1 2 0", "h 1 2 0", "0 1 2 0", "1 1 0 1 2 0", "1 1 2 0 1 0", "p cnf 3 1\n1 2 0"} {
		digest := mustRead(t, text).Digest()
		if other, ok := seen[digest]; ok {
			t.Errorf("%q and %q share a digest", text, other)
		}
		seen[digest] = text
	}
	// Studies and baselines store digests, so they must never change.
	const stored = "3fe59e5f31bb331b638818e2487353431c064de26a26d9f43fbf7daa26e3c3f0"
	if got := mustRead(t, "p cnf 2 1\n1 2 0").Digest(); got != stored || seen[got] != "1 1 2 0" {
		t.Errorf("the digest is %s", got)
	}
}

func TestFeatures(t *testing.T) {
	got := mustRead(t, "p wcnf 5 4 99\n99 1 2 3 0\n2 -1 0\n10 1 -2 0\n6 -1 4 0\n").Features()
	want := Features{
		Variables: 5, Clauses: 4, Ratio: 0.8, MinLength: 1, MaxLength: 3, MeanLength: 2, MeanSoftLength: 5.0 / 3,
		WeightSpread: 8, MeanWeight: 6, HardShare: 0.25, MinWeight: 2, MaxWeight: 10, HardClauses: 1, SoftClauses: 3,
		UnitShare: 0.25, BinaryShare: 0.5, PositiveShare: 0.625,
		MeanDegree: 2, MinDegree: 1, MaxDegree: 4, DegreeCV: math.Sqrt(1.5) / 2,
	}
	if got != want {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
	if k := mustRead(t, "1 1 2 0 h -1 3 0").Features().K; k != 2 {
		t.Errorf("k is %d", k)
	}
	if empty := mustRead(t, "p cnf 0 0").Features(); empty != (Features{}) {
		t.Errorf("no clauses: %+v", empty)
	}
}

func TestBuilderRefuses(t *testing.T) {
	for want, fill := range map[string]func(*Builder){
		"literal 0":      func(b *Builder) { b.AddHard(1, 0) },
		"2^64-1":         func(b *Builder) { b.AddSoft(1<<63, 1); b.AddSoft(1<<63, 1) },
		"past the limit": func(b *Builder) { b.AddHard(math.MinInt32) },
	} {
		var b Builder
		fill(&b)
		if _, err := b.Formula(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
