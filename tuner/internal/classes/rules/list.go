package rules

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A List gives an instance the choice of the first rule that it meets. The last rule has no test.
type List []Rule

// Row returns the place of an instance's rule.
func (ts *Tests) Row(list List, instance int) int {
	return slices.IndexFunc(list, func(r Rule) bool { return ts.meets(r.tests, instance) })
}

// fitter searches for the list of lowest loss.
type fitter struct {
	grower
	instances []int
	losses    [][]float64
	thorough  bool
}

// Fit returns the best list that it finds with one rule, with two, and so on, up to maxRows or until
// a further rule gains less than its price. losses[i][k] is the loss of choice k on instance i.
// Each step inserts the best rule at the best place, and then improves all rules by local search.
func (ts *Tests) Fit(instances []int, losses [][]float64, maxRows int, thorough bool) []List {
	f := &fitter{grower: grower{Tests: ts, width: 1, smallest: MinClass}, instances: instances, losses: losses, thorough: thorough}
	if thorough {
		f.width = beamWidth
	}
	path := []List{f.rechoose(List{{}})}
	atStake := f.cost(path[0])
	for _, i := range instances {
		atStake -= floats.Min(losses[i])
	}
	f.price = conditionPrice * atStake
	for len(path) < maxRows && atStake > 0 {
		last := path[len(path)-1]
		next := f.improve(f.insert(last))
		if len(next) <= len(last) || !f.better(next, last) {
			break
		}
		path = append(path, next)
	}
	return path
}

// cost is a list's loss and the price of its conditions, or infinite if a class is too small.
func (f *fitter) cost(list List) float64 {
	total, sizes := 0.0, make([]int, len(list))
	for _, i := range f.instances {
		row := f.Row(list, i)
		total += f.losses[i][list[row].Choice]
		sizes[row]++
	}
	if len(list) > 1 && slices.Min(sizes) < MinClass {
		return math.Inf(1)
	}
	for _, r := range list {
		total += f.priceOf(r.tests...)
	}
	return total
}

func (f *fitter) better(a, b List) bool { return f.cost(a) < f.cost(b)-epsilon*f.price }

// rechoose gives each rule the best choice for its instances.
func (f *fitter) rechoose(list List) List {
	sums := make([][]float64, len(list))
	for row := range sums {
		sums[row] = make([]float64, len(f.losses[f.instances[0]]))
	}
	for _, i := range f.instances {
		floats.Add(sums[f.Row(list, i)], f.losses[i])
	}
	list = slices.Clone(list)
	for row := range list {
		list[row].Choice = floats.MinIdx(sums[row])
	}
	return list
}

// opening returns the instances that reach a place of a list, and what each would gain there from each choice.
func (f *fitter) opening(list List, place int) (reaching []int, gains [][]float64) {
	gains = make([][]float64, len(f.losses))
	for _, i := range f.instances {
		if row := f.Row(list, i); row >= place {
			reaching, gains[i] = append(reaching, i), floats.ScaleTo(make([]float64, len(f.losses[i])), -1, f.losses[i])
			floats.AddConst(f.losses[i][list[row].Choice], gains[i])
		}
	}
	return reaching, gains
}

// with returns the better of best and the list that has the rule at a place.
func (f *fitter) with(best, list List, place int, r scored) List {
	if r.tests == nil {
		return best
	}
	if tried := f.rechoose(slices.Insert(slices.Clone(list), place, r.Rule)); best == nil || f.better(tried, best) {
		return tried
	}
	return best
}

// insert tries a new rule at each place, and there also one that takes a part of the rule after it.
func (f *fitter) insert(list List) (best List) {
	for place, next := range list {
		reaching, gains := f.opening(list, place)
		best = f.with(best, list, place, f.grow(nil, 1, reaching, gains))
		if f.thorough || place == 0 || place == len(list)-1 {
			best = f.with(best, list, place, f.grow(nil, maxConditions, reaching, gains))
		}
		if next.tests != nil {
			best = f.with(best, list, place, f.grow(next.tests, maxConditions, reaching, gains))
		}
	}
	if best == nil {
		return list
	}
	return best
}

// improve takes out each rule in turn, and puts back the best of its neighbours.
func (f *fitter) improve(list List) List {
	for range passes {
		before := list
		for place := range len(list) - 1 {
			list = f.replace(list, place)
		}
		if !f.thorough || !f.better(list, before) {
			break
		}
	}
	return list
}

// replace tries a rule without each of its tests, with another in that test's stead, with one more,
// at other places and, in a thorough search, grown anew.
func (f *fitter) replace(list List, place int) List {
	old, rest := list[place], slices.Delete(slices.Clone(list), place, place+1)
	reaching, gains := f.opening(rest, place)
	best := f.with(list, rest, place, f.grow(old.tests, 1, reaching, gains))
	for at := range old.tests {
		if shorter := slices.Delete(slices.Clone(old.tests), at, at+1); len(shorter) > 0 {
			best = f.with(best, rest, place, scored{Rule: Rule{tests: shorter}})
			best = f.with(best, rest, place, f.grow(shorter, 1, reaching, gains))
		}
	}
	if f.thorough {
		best = f.with(best, rest, place, f.grow(nil, maxConditions, reaching, gains))
	}
	best = f.with(best, rest, place, f.grow(nil, 1, reaching, gains))
	for other := range rest {
		best = f.with(best, rest, other, scored{Rule: old})
	}
	return best
}
