package split

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"racetune/internal/dev/testenv/property"
	"racetune/internal/scenario/features"
)

func numbers(name string, n int, value func(i int) float64) features.Column {
	column := features.Column{Name: name}
	for i := range n {
		column.Numbers = append(column.Numbers, value(i))
	}
	return column
}

func upTo(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}

// grow makes a tree for noisy losses of three configurations, of which best names each instance's winner.
func grow(rng *rand.Rand, columns Columns, n int, best func(i int) int) (*Node, [][]float64) {
	rows := make([][]float64, n)
	for i := range rows {
		rows[i] = []float64{0.1 * rng.NormFloat64(), 0.1 * rng.NormFloat64(), 0.1 * rng.NormFloat64()}
		rows[i][best(i)]--
	}
	g := Grower{Columns: columns, Rows: rows, Criterion: Policy, Leaves: 6, Level: 0.05, Deeper: 0.05, Random: rng}
	return g.Grow(&Node{Instances: upTo(n)}), rows
}

func TestManyIdleFeaturesRarelyGiveACut(t *testing.T) {
	rng, divided := rand.New(rand.NewPCG(1, 1)), 0
	const trials, n = 300, 40
	for range trials {
		var columns Columns
		for f := range 20 {
			columns = append(columns, numbers(fmt.Sprint(f), n, func(int) float64 { return rng.Float64() }))
		}
		// Each instance has a clear winner, but no feature knows which.
		if tree, _ := grow(rng, columns, n, func(int) int { return rng.IntN(3) }); !tree.IsLeaf() {
			divided++
		}
	}
	if divided > trials*8/100 {
		t.Errorf("%d of %d trees have a split, at a level of 5%%", divided, trials)
	}
}

func TestTheSimplestOfLikeCutsIsTaken(t *testing.T) {
	const n = 40
	size := numbers("size", n, func(i int) float64 { return float64(410 + 20*i) })
	area := numbers("area", n, func(i int) float64 { return size.Numbers[i] * size.Numbers[i] })
	flag := numbers("flag", n, func(i int) float64 { return float64(i / 20) })
	gaps := numbers("gaps", n, func(i int) float64 { return []float64{math.NaN(), 50 + float64(i)}[i/20] })
	kind := features.Column{Name: "kind", Texts: slices.Concat(slices.Repeat([]string{"a", "", "b", "c"}, 5), slices.Repeat([]string{"d"}, 20))}
	for want, columns := range map[string]Columns{
		"{size < 800 }": {size, area}, "{flag == 0 }": {size, flag}, "{kind == 0 d}": {kind}, "{gaps >= 0 }": {gaps},
	} {
		tree, _ := grow(rand.New(rand.NewPCG(2, 2)), columns, n, func(i int) int { return i / 20 })
		if got := fmt.Sprint(tree.Split.Condition); got != want || len(tree.Leaves()) != 2 {
			t.Errorf("got %s and %d leaves, want %s and 2", got, len(tree.Leaves()), want)
		}
	}
}

func TestRefineMovesACutAndDropsTheSliverThatMendedIt(t *testing.T) {
	const n = 40
	columns := Columns{numbers("x", n, func(i int) float64 { return float64(410 + 20*i) })}
	_, losses := grow(rand.New(rand.NewPCG(3, 3)), columns, n, func(i int) int { return i / 20 })
	k := Split{Condition: features.Condition{Feature: "x", Op: "<", Number: 700}}
	tree := &Node{Split: k, In: &Node{Class: 0}, Out: &Node{Split: columns.Below(0, 730, 750), In: &Node{Class: 0}, Out: &Node{Class: 1}}}
	tree.route(columns, upTo(n))
	tree.Refine(columns, losses)
	if len(tree.Leaves()) != 2 || tree.Split.Number != 800 {
		t.Errorf("%d leaves, split at %v; want 2 and 800", len(tree.Leaves()), tree.Split.Number)
	}
}

func TestListGivesEveryInstanceTheClassOfTheTree(t *testing.T) {
	property.Check(t, func(t *rapid.T) {
		const n = 30
		gaps := rapid.Bool().Draw(t, "gaps")
		rng := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 4))
		var columns Columns
		for f := range 3 {
			columns = append(columns, numbers(fmt.Sprint(f), n, func(int) float64 {
				if gaps && rng.IntN(8) == 0 {
					return math.NaN()
				}
				return float64(rng.IntN(4))
			}))
		}
		tree := &Node{Instances: upTo(n)}
		for range 7 {
			leaves, column := tree.Leaves(), rng.IntN(3)
			leaf, x := leaves[rng.IntN(len(leaves))], float64(rng.IntN(3))
			c := []Split{columns.Below(column, x, x+1), columns.Equal(column, rng.IntN(n))}[rng.IntN(2)]
			if in, out := columns.Divide(c, leaf.Instances); in != nil && out != nil {
				leaf.Split, leaf.In, leaf.Out = c, &Node{Instances: in, Class: rng.IntN(4)}, &Node{Instances: out, Class: rng.IntN(4)}
			}
		}
		list := tree.List(columns)
		if list == nil && gaps {
			return
		}
		if len(list) == 0 || len(list) > len(tree.Leaves()) && !gaps || list[len(list)-1].When != nil {
			t.Fatalf("list %v for %d leaves", list, len(tree.Leaves()))
		}
		for i := range n {
			rule := list[slices.IndexFunc(list, func(r Rule) bool { return lister{columns: columns}.meets(r.When, i) })]
			if rule.Class != tree.classOf(columns, i) || len(rule.When) > maxConditions || !slices.Contains(rule.Instances, i) {
				t.Fatalf("instance %d meets %v", i, rule)
			}
		}
	})
}
