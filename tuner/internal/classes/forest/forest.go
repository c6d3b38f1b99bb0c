// Package forest groups instances by how they respond to the configuration. Its trees split on
// features, and a split is good if the runs on its two sides show different effects.
package forest

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"racetune/tuner/internal/classes/rules"
)

const (
	// minLeaf instances with runs make a leaf. The average of many trees smooths the rest.
	minLeaf = 2
	// A node tries one random test for every other feature, and at least minTries.
	featuresPerTry, minTries = 2, 16
	// shrinkage is the weight, in instances, of a node's mean in those of its children.
	shrinkage = 1
	// In a group's test, a term counts only for what its z² has above this, so that many idle terms do not drown one that matters.
	idle = 2
	// Half of z² is a log-likelihood, and the terms of one parameter count most things twice.
	termDiscount = 4
	// The first split passes at a level of 10%. Later ones have many more chances, and need 2.5%.
	shuffles, toleratedAtFirst = 39, 3
	epsilon                    = 1e-9
)

// Profiles holds a regression for each instance, or nil if it has no runs: for each of several
// terms of the configuration the sum of x·y, and after those, for each the sum of x².
type Profiles [][]float64

func (p Profiles) known(instances []int) []int {
	return slices.DeleteFunc(slices.Clone(instances), func(i int) bool { return p[i] == nil })
}

func (p Profiles) sum(instances []int) []float64 {
	sum := make([]float64, len(p[instances[0]]))
	for _, i := range instances {
		floats.Add(sum, p[i])
	}
	return sum
}

// contrast is the squared error that separate slopes for a part and for the rest save. Each term
// is multiplied by its precision, if there are any, and counts for what it has above floor.
func contrast(part, total, precision []float64, floor float64) (saved float64) {
	terms := len(total) / 2
	for t := range terms {
		in, all := part[terms+t], total[terms+t]
		if information := in * (all - in); information > epsilon {
			excess := part[t] - total[t]*in/all
			z2 := excess * excess * all / information
			if precision != nil {
				z2 *= precision[t]
			}
			saved += max(z2-floor, 0)
		}
	}
	return saved
}

// A Tree holds each instance's predicted losses. The instances of one leaf share them.
type Tree [][]float64

// Grower grows extremely randomised trees.
type Grower struct {
	Tests    *rules.Tests
	Profiles Profiles
	// Losses holds each instance's measured loss for each choice, NaN where it has none, or is nil for the instance.
	Losses [][]float64
	Random *rand.Rand
	// Importance gains, for each feature, the squared error that splits on it save.
	Importance []float64
}

// Grow learns from the training instances, and predicts for all.
func (g *Grower) Grow(training, all []int, choices int) Tree {
	tree := make(Tree, len(g.Losses))
	g.grow(tree, g.Profiles.known(training), all, make([]float64, choices), 0)
	return tree
}

func (g *Grower) grow(tree Tree, training, all []int, parent []float64, weight float64) {
	means := g.means(training, parent, weight)
	if t, ok := g.split(training); ok {
		trainIn, trainOut := g.Tests.Divide(t, training)
		in, out := g.Tests.Divide(t, all)
		g.grow(tree, trainIn, in, means, shrinkage)
		g.grow(tree, trainOut, out, means, shrinkage)
		return
	}
	for _, i := range all {
		tree[i] = means
	}
}

// means shrinks toward the parent's, which also stand in for a choice that has not run here.
// At the root such a choice counts as the worst.
func (g *Grower) means(instances []int, parent []float64, weight float64) []float64 {
	sums, counts := floats.ScaleTo(make([]float64, len(parent)), weight, parent), slices.Repeat([]float64{weight}, len(parent))
	for _, i := range instances {
		for k, loss := range g.Losses[i] {
			if !math.IsNaN(loss) {
				sums[k], counts[k] = sums[k]+loss, counts[k]+1
			}
		}
	}
	for k, n := range counts {
		sums[k] /= max(n, 1)
	}
	for k, n := range counts {
		if n == 0 {
			sums[k] = floats.Max(sums) + epsilon
		}
	}
	return sums
}

func (g *Grower) split(instances []int) (best rules.Test, ok bool) {
	if len(instances) < 2*minLeaf {
		return best, false
	}
	total, most := g.Profiles.sum(instances), epsilon
	part := make([]float64, len(total))
	draw := func() int { return instances[g.Random.IntN(len(instances))] }
	for range max(g.Tests.Features()/featuresPerTry, minTries) {
		t, divides := g.Tests.Between(g.Random.IntN(g.Tests.Features()), draw(), draw(), g.Random)
		if !divides {
			continue
		}
		clear(part)
		n := 0
		for _, i := range instances {
			if g.Tests.Holds(t, i) {
				floats.Add(part, g.Profiles[i])
				n++
			}
		}
		if saved := contrast(part, total, nil, 0); saved > most && min(n, len(instances)-n) >= minLeaf {
			best, most, ok = t, saved, true
		}
	}
	if ok {
		g.Importance[best.Feature()] += most
	}
	return best, ok
}

// Mean averages the predictions of trees.
func Mean(trees []Tree) Tree {
	mean := make(Tree, len(trees[0]))
	for i := range mean {
		mean[i] = make([]float64, len(trees[0][i]))
		for _, tree := range trees {
			floats.AddScaled(mean[i], 1/float64(len(trees)), tree[i])
		}
	}
	return mean
}
