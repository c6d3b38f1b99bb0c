package generate_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"racetune/instances"
	"racetune/instances/generate"
)

func Example() {
	formula, err := generate.KSAT{Variables: 100, Clauses: 800, K: 3, MaxWeight: 10}.Generate(1)
	if err != nil {
		log.Fatal(err)
	}
	features := formula.Features()
	fmt.Println(features.K, features.Ratio, features.WeightSpread)
	// Output: 3 8 9
}

func made(t *testing.T, g generate.Generator, seed uint64) *instances.Formula {
	t.Helper()
	f, err := g.Generate(seed)
	if err != nil {
		t.Fatal(err)
	}
	return f
}

// TestSizes takes the counts of the public files frb30-15-1.cnf, t7pm3 and ram_k3_n10.
func TestSizes(t *testing.T) {
	for _, c := range []struct {
		generator                   generate.Generator
		variables, clauses, hard, k int
		digest                      string // a seed's formula must never change
	}{
		{generate.KSAT{Variables: 50, Clauses: 300, K: 4, Hard: 20, MaxWeight: 9}, 50, 300, 20, 4, "b95cff54"},
		{generate.ModelRB{Groups: 30, SAT: true}, 450, 19084, 0, 0, "fbdc534e"},
		{generate.MaxCut{Vertices: 20, Edges: 150, MaxWeight: 5}, 20, 300, 0, 2, "941a0c31"},
		{generate.SpinGlass{Side: 7}, 343, 2058, 0, 2, "23c1318e"},
		{generate.Ramsey{Vertices: 10, Red: 3, Blue: 4, MaxWeight: 1000}, 45, 330, 0, 0, "71c94442"},
		{generate.SetCover{Sets: 100, Elements: 30, Cover: 70}, 100, 130, 30, 0, "a6a89af7"},
	} {
		f := made(t, c.generator, 1)
		if got := f.Features(); got.Variables != c.variables || got.Clauses != c.clauses || got.HardClauses != c.hard || got.K != c.k {
			t.Errorf("%+v: %+v", c.generator, got)
		}
		if f.Digest()[:8] != c.digest || made(t, c.generator, 2).Digest() == f.Digest() {
			t.Errorf("%T: seed 1 gives %.8s, which must be as recorded and not that of seed 2", c.generator, f.Digest())
		}
		for i := range f.Clauses() {
			seen := map[int32]bool{}
			for _, l := range f.Clause(i) {
				if seen[l] || seen[-l] {
					t.Fatalf("%T: clause %v has a variable twice", c.generator, f.Clause(i))
				}
				seen[l] = true
			}
		}
	}
}

func optimum(f *instances.Formula) uint64 {
	best, values := uint64(math.MaxUint64), make([]bool, f.Variables())
	for bits := range 1 << len(values) {
		for v := range values {
			values[v] = bits>>v&1 == 1
		}
		if cost, falseHard := f.Cost(values); falseHard == 0 {
			best = min(best, cost)
		}
	}
	return best
}

func TestKnownOptima(t *testing.T) {
	for _, c := range []struct {
		generator generate.Generator
		want      uint64
	}{
		{generate.KSAT{Variables: 8, Clauses: 200, K: 3, Planted: true}, 0},
		{generate.ModelRB{Groups: 4, Size: 3}, 8},
		{generate.ModelRB{Groups: 4, Size: 3, Hard: true}, 8},
		{generate.ModelRB{Groups: 4, Size: 3, SAT: true}, 0},
		{generate.MaxCut{Vertices: 6, Edges: 15}, 6},
		{generate.Ramsey{Vertices: 5, Red: 3, Blue: 3}, 0},
		{generate.Ramsey{Vertices: 6, Red: 3, Blue: 3}, 2}, // Goodman's bound
		{generate.SetCover{Sets: 5, Elements: 200, Cover: 2}, 4},
	} {
		for seed := range uint64(3) {
			if got := optimum(made(t, c.generator, seed)); got != c.want {
				t.Errorf("%T%+[1]v, seed %d: optimum %d, want %d", c.generator, seed, got, c.want)
			}
		}
	}
}

func TestDistributions(t *testing.T) {
	near := func(name string, got, want, tolerance float64) {
		if math.Abs(got-want) > tolerance {
			t.Errorf("%s is %v, want %v", name, got, want)
		}
	}
	ksat := made(t, generate.KSAT{Variables: 2000, Clauses: 20000, K: 3, MaxWeight: 10}, 1).Features()
	near("the share of positive literals", ksat.PositiveShare, 0.5, 0.01)
	near("the mean weight", ksat.MeanWeight, 5.5, 0.1)
	near("the variation of Poisson degrees", ksat.DegreeCV, 1/math.Sqrt(30), 0.015)

	glass := made(t, generate.SpinGlass{Side: 12, Gaussian: true}, 1).Features()
	near("the mean coupling", glass.MeanWeight, 1e5*math.Sqrt(2/math.Pi), 4000)
	near("the variation of degrees on a torus", glass.DegreeCV, 0, 0)

	// The five public frb59-26 files have 127,763 to 128,799 clauses.
	near("the clauses of frb59-26", float64(made(t, generate.ModelRB{Groups: 59}, 1).Clauses()), 128150, 2000)
}

func TestImpossibleSizes(t *testing.T) {
	for _, g := range []generate.Generator{
		generate.KSAT{}, generate.ModelRB{}, generate.MaxCut{}, generate.SpinGlass{}, generate.Ramsey{}, generate.SetCover{},
		generate.KSAT{Variables: 2, Clauses: 1, K: 3},
		generate.KSAT{Variables: 1e8, Clauses: 2e8, K: 1e8},
		generate.KSAT{Variables: 9, Clauses: 99, K: 3, MaxWeight: math.MaxUint64},
		generate.ModelRB{Groups: 1e6},
		generate.MaxCut{Vertices: 4, Edges: 7},
		generate.SpinGlass{Side: 1e7},
		generate.Ramsey{Vertices: 5000, Red: 2500, Blue: 3},
		generate.SetCover{Sets: 3, Elements: 1, Cover: 4},
	} {
		if _, err := g.Generate(1); err == nil {
			t.Errorf("%T%+[1]v was made", g)
		}
	}
}
