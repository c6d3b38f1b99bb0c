package generate

import (
	"cmp"

	"racetune/instances"
)

// SetCover asks for the cheapest sets that cover all elements. Each element is a hard clause over
// the sets that hold it, and each set a soft unit clause that weighs what the set costs.
type SetCover struct {
	Sets      int
	Elements  int
	Cover     int    // how many random sets hold each element
	MaxWeight uint64 // costs are uniform from 1 to this; 0 means 1
}

// Generate makes the formula for a seed.
func (g SetCover) Generate(seed uint64) (*instances.Formula, error) {
	if err := cmp.Or(
		within("the number of sets", g.Sets, 1, instances.MaxVariables),
		within("the number of elements", g.Elements, 1, instances.MaxClauses),
		within("the number of sets that hold an element", g.Cover, 1, g.Sets),
	); err != nil {
		return nil, err
	}
	sets, elements := float64(g.Sets), float64(g.Elements)
	d, err := newDraft(seed, sets, sets+elements, sets+elements*float64(g.Cover))
	if err != nil {
		return nil, err
	}
	clause := make([]int32, g.Cover)
	for range g.Elements {
		d.distinct(clause, g.Sets)
		d.AddHard(clause...)
	}
	for set := range int32(g.Sets) {
		d.AddSoft(d.weight(g.MaxWeight), -set-1)
	}
	return d.Formula()
}
