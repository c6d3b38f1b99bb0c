package classes

import (
	"slices"

	"racetune/tuner/internal/search"
)

// canKeep reports whether the incumbent table has classes that this plan could have learned.
func (p *learnedPlan) canKeep() bool {
	n := len(p.Incumbent)
	return n > 1 && n <= p.maxRows && len(p.Incumbent[n-1].When) == 0 &&
		!slices.ContainsFunc(p.Incumbent[:n-1], func(row search.Row) bool { return len(row.When) == 0 })
}

// keep gives the rest of the budget to the incumbent table's classes. They have passed their
// tests once, so new runs that fail to find them again are no reason to give them up.
func (p *learnedPlan) keep() {
	classes := make([]search.Class, len(p.Incumbent))
	for place, row := range p.Incumbent {
		classes[place] = search.Class{Number: place, Instances: row.Instances, Starts: p.Start}
	}
	p.divide(classes, false)
	p.kept = true
}

func (p *learnedPlan) keptRows() []search.Row {
	rows := slices.Clone(p.Incumbent)
	for place, row := range rows {
		if p.kept {
			rows[place] = p.members[place].Row()
		}
		rows[place].Class, rows[place].When = place, row.When
	}
	return rows
}
