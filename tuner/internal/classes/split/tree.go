// Package split divides instances by their features: it grows a small tree whose
// every split passes a permutation test, and writes it as a short list of rules.
package split

import (
	"math/rand/v2"
	"slices"
)

// Node is a set of instances, and unless it is a leaf, the split that divides it.
type Node struct {
	Instances []int
	Split     Split
	penalty   float64
	In, Out   *Node // those that meet the split, and the rest; nil in a leaf
	Class     int   // of a leaf; several leaves may share one
}

// IsLeaf reports whether the node is undivided.
func (n *Node) IsLeaf() bool { return n.In == nil }

// Leaves lists the leaves, In before Out.
func (n *Node) Leaves() []*Node {
	if n.IsLeaf() {
		return []*Node{n}
	}
	return append(n.In.Leaves(), n.Out.Leaves()...)
}

// Penalty adds up how unlikely the tree's splits were before any run, in the unit of gains.
func (n *Node) Penalty() float64 {
	if n.IsLeaf() {
		return 0
	}
	return penaltyWeight*n.penalty + n.In.Penalty() + n.Out.Penalty()
}

// A Criterion prepares to judge the splits of one node, given its instances' rows and their sum.
type Criterion func(rows [][]float64, total []float64) Score

// A Score judges a split by the sum of the n rows that meet it. Evidence says how
// unlike chance the split is, like a log-likelihood, and gain how much it is worth.
type Score func(in []float64, n int) (evidence, gain float64)

// Grower grows trees.
type Grower struct {
	Columns   Columns
	Rows      [][]float64 // what is known of each instance; nil if nothing
	Criterion Criterion
	Leaves    int     // the most to grow
	Level     float64 // the chance of dividing a node whose features say nothing
	Deeper    float64 // the same, below the root
	Smallest  int     // the fewest instances that an unlikely split may split off
	Random    *rand.Rand
}

// Grow divides a tree's leaves further, the most gainful split first, and returns
// the tree. Each leaf gets a class of its own.
func (g *Grower) Grow(root *Node) *Node {
	offers := map[*Node]offer{}
	for _, leaf := range root.Leaves() {
		if leaf == root {
			offers[leaf] = g.offer(leaf, g.Level)
		} else {
			offers[leaf] = g.offer(leaf, g.Deeper)
		}
	}
	for len(root.Leaves()) < g.Leaves {
		var best *Node
		for _, leaf := range root.Leaves() {
			if offers[leaf].gain > offers[best].gain {
				best = leaf
			}
		}
		if best == nil {
			break
		}
		best.Split, best.penalty, best.In, best.Out = offers[best].Split, offers[best].penalty, &Node{}, &Node{}
		best.route(g.Columns, best.Instances)
		offers[best.In], offers[best.Out] = g.offer(best.In, g.Deeper), g.offer(best.Out, g.Deeper)
	}
	for class, leaf := range root.Leaves() {
		leaf.Class = class
	}
	return root
}

// offer finds a node's best split, or one with no gain. To allow for the number of
// splits tried, the strongest must beat the strongest that shuffled rows give.
func (g *Grower) offer(n *Node, level float64) offer {
	known, rows := withRows(n.Instances, g.Rows)
	if len(known) < 2*smallestSide {
		return offer{}
	}
	sweeps, score := newSweeps(g.Columns, known, n.Instances), g.Criterion(rows, sum(rows))
	strongest := func(rows [][]float64) (most float64) {
		sweeps.each(rows, func(s candidate, in []float64) {
			evidence, _ := score(in, s.n)
			most = max(most, evidence-s.penalty)
		})
		return most
	}

	observed, bar, above := strongest(rows), 0.0, 0
	shuffled := slices.Clone(rows)
	for range shuffles {
		g.Random.Shuffle(len(shuffled), func(i, j int) { shuffled[i], shuffled[j] = shuffled[j], shuffled[i] })
		if chance := strongest(shuffled); chance < observed*(1-epsilon) {
			bar = max(bar, chance)
		} else if above++; float64(above+1) > level*(shuffles+1) {
			return offer{}
		}
	}

	var offers []offer
	sweeps.each(rows, func(s candidate, in []float64) {
		if evidence, gain := score(in, s.n); evidence-s.penalty > bar && (s.penalty < 1 || min(s.n, len(known)-s.n)*len(n.Instances) >= g.Smallest*len(known)) {
			offers = append(offers, offer{s, gain})
		}
	})
	return simplest(offers)
}

// route hands instances down the tree.
func (n *Node) route(columns Columns, instances []int) {
	n.Instances = instances
	if !n.IsLeaf() {
		in, out := columns.Divide(n.Split, instances)
		n.In.route(columns, in)
		n.Out.route(columns, out)
	}
}

func (n *Node) classOf(columns Columns, instance int) int {
	for !n.IsLeaf() {
		if columns.Holds(n.Split, instance) {
			n = n.In
		} else {
			n = n.Out
		}
	}
	return n.Class
}

// Join moves every leaf of one class to another, and removes the splits that no longer divide classes.
func (n *Node) Join(from, to int) {
	if n.IsLeaf() {
		if n.Class == from {
			n.Class = to
		}
		return
	}
	n.In.Join(from, to)
	n.Out.Join(from, to)
	if n.In.IsLeaf() && n.Out.IsLeaf() && n.In.Class == n.Out.Class {
		*n = Node{Instances: n.Instances, Class: n.In.Class}
	}
}

// Clone copies the tree.
func (n *Node) Clone() *Node {
	clone := *n
	if !n.IsLeaf() {
		clone.In, clone.Out = n.In.Clone(), n.Out.Clone()
	}
	return &clone
}

// Classes lists the classes in the order of their first leaves.
func (n *Node) Classes() []int {
	var classes []int
	for _, leaf := range n.Leaves() {
		if !slices.Contains(classes, leaf.Class) {
			classes = append(classes, leaf.Class)
		}
	}
	return classes
}

// Members lists the instances of a class, in order.
func (n *Node) Members(class int) []int {
	var members []int
	for _, leaf := range n.Leaves() {
		if leaf.Class == class {
			members = append(members, leaf.Instances...)
		}
	}
	slices.Sort(members)
	return members
}

func withRows(instances []int, all [][]float64) (known []int, rows [][]float64) {
	for _, i := range instances {
		if all[i] != nil {
			known, rows = append(known, i), append(rows, all[i])
		}
	}
	return known, rows
}
