package split

import (
	"cmp"
	"slices"
)

// Rule is one line of a decision list. An instance belongs to the first rule that it meets.
type Rule struct {
	When      []Split
	Class     int
	Instances []int
}

// List writes the tree as a short decision list that gives each of its instances
// the same class. The last rule has no condition. It returns nil if that cannot
// be done with three conditions to a rule.
func (n *Node) List(columns Columns) []Rule {
	leaves := map[int]*Node{}
	for _, leaf := range n.Leaves() {
		for _, i := range leaf.Instances {
			leaves[i] = leaf
		}
	}
	l := lister{columns: columns, leaves: leaves, conjunctions: n.conjunctions([][]Split{nil})}
	var best []Rule
	for _, last := range n.Classes() {
		if list := l.peel(n.Instances, last); list != nil && (best == nil || compareLists(list, best) < 0) {
			best = list
		}
	}
	return best
}

// compareLists prefers fewer rules, then fewer conditions, then the larger class as the catch-all.
func compareLists(a, b []Rule) int {
	conditions := func(list []Rule) (n int) {
		for _, rule := range list {
			n += len(rule.When)
		}
		return n
	}
	return cmp.Or(len(a)-len(b), conditions(a)-conditions(b), len(b[len(b)-1].Instances)-len(a[len(a)-1].Instances))
}

// conjunctions lists every short choice of the conditions on a path through the
// node. above holds those choices for the path that leads to it.
func (n *Node) conjunctions(above [][]Split) (all [][]Split) {
	if n.IsLeaf() {
		return nil
	}
	for side, child := range []*Node{n.In, n.Out} {
		c := n.Split
		if side == 1 {
			c = c.Opposite()
		}
		var longer [][]Split
		for _, when := range above {
			if len(when) < maxConditions {
				longer = append(longer, append(slices.Clone(when), c))
			}
		}
		all = slices.Concat(all, longer, child.conjunctions(slices.Concat(above, longer)))
	}
	return all
}

type lister struct {
	columns      Columns
	leaves       map[int]*Node // by instance
	conjunctions [][]Split
}

// peel takes rules that catch one class only, those that finish most leaves first, until only the last class is left.
func (l lister) peel(instances []int, last int) []Rule {
	var list []Rule
	for slices.ContainsFunc(instances, func(i int) bool { return l.leaves[i].Class != last }) {
		var best Rule
		mostDone := 0
		for _, when := range l.conjunctions {
			rule, pure := l.catch(when, instances)
			if !pure || rule.Class == last {
				continue
			}
			done := l.countLeaves(instances) - l.countLeaves(l.without(instances, when))
			if cmp.Or(done-mostDone, len(rule.Instances)-len(best.Instances), len(best.When)-len(when)) > 0 {
				best, mostDone = rule, done
			}
		}
		if best.When == nil {
			return nil
		}
		best.When = l.plainer(best)
		list = append(list, best)
		instances = l.without(instances, best.When)
	}
	return append(list, Rule{Class: last, Instances: instances})
}

func (l lister) without(instances []int, when []Split) []int {
	return slices.DeleteFunc(slices.Clone(instances), func(i int) bool { return l.meets(when, i) })
}

func (l lister) countLeaves(instances []int) int {
	seen := map[*Node]bool{}
	for _, i := range instances {
		seen[l.leaves[i]] = true
	}
	return len(seen)
}

// plainer turns "k != 3" into "k == 2", and "x <= 0" into "x == 0", where that is all the rule catches.
func (l lister) plainer(rule Rule) []Split {
	when := slices.Clone(rule.When)
	for place, c := range when {
		equal := l.columns.Equal(c.Column, rule.Instances[0])
		if _, others := l.columns.Divide(equal, rule.Instances); others == nil && (c.Op == "!=" || c.Op == "<=" && c.Number == 0 && equal.Number == 0) {
			when[place] = equal
		}
	}
	return slices.Compact(when)
}

func (l lister) meets(when []Split, instance int) bool {
	return !slices.ContainsFunc(when, func(c Split) bool { return !l.columns.Holds(c, instance) })
}

// catch makes a rule of the conditions, if the instances that meet them are all of one class.
func (l lister) catch(when []Split, instances []int) (rule Rule, pure bool) {
	rule.When = when
	for _, i := range instances {
		if !l.meets(when, i) {
			continue
		}
		if rule.Instances != nil && l.leaves[i].Class != rule.Class {
			return rule, false
		}
		rule.Class, rule.Instances = l.leaves[i].Class, append(rule.Instances, i)
	}
	return rule, rule.Instances != nil
}
