package ablation

import (
	"slices"

	"racetune/internal/evaluate"
	"racetune/internal/scenario/problem"
	"racetune/internal/table"
	"racetune/space"
)

// familyChange is the change of the family itself. It comes before any other.
const familyChange = "family"

// changes are what sets the winner apart from the baseline.
type changes struct {
	// origin is the baseline, or where that runs another family, the defaults of the winner's.
	origin   evaluate.Policy
	switched bool
	// names are the parameters that are active on both sides and differ. One that a change
	// makes active takes the winner's value with it.
	names []string
}

func findChanges(p *problem.Problem, t Task) (c changes) {
	if len(t.Train) == 0 {
		return c
	}
	family, _ := t.Winner[t.Train[0]].Split()
	origin, others := evaluate.Origin(p, t.Baseline, family, t.Train)
	if c.origin, c.switched = origin, others != nil; origin == nil {
		c.origin = t.Winner
	}
	for _, instance := range t.Train {
		_, from := c.origin[instance].Split()
		_, to := t.Winner[instance].Split()
		for _, s := range to.Settings() {
			if from.Active(s.Name) && from.Text(s.Name) != s.Value && !slices.Contains(c.names, s.Name) {
				c.names = append(c.names, s.Name)
			}
		}
	}
	return c
}

// start is what every step of the search builds on.
func (c changes) start() []string {
	if c.switched {
		return []string{familyChange}
	}
	return nil
}

// policy is the baseline with some changes, or false if that is forbidden.
func (w *walk) policy(chosen []string) (evaluate.Policy, bool) {
	if len(chosen) == 0 {
		return w.Baseline, true
	}
	policy := slices.Clone(w.origin)
	for _, instance := range w.Train {
		var ok bool
		if policy[instance], ok = w.config(instance, chosen); !ok {
			return nil, false
		}
	}
	return policy, true
}

func (w *walk) config(instance int, chosen []string) (space.Config, bool) {
	origin, winner := w.origin[instance], w.Winner[instance]
	prefix, _ := winner.Split()
	if prefix != "" {
		prefix += "."
	}
	settings := origin.Settings()
	for _, s := range winner.Settings() {
		if !origin.Active(s.Name) || slices.ContainsFunc(chosen, func(name string) bool { return prefix+name == s.Name }) {
			settings = append(settings, s) // a later setting wins
		}
	}
	config, err := w.problem.Spec.Space.Parse(settings)
	return config, err == nil
}

// step describes the change at a place of the path.
func (w *walk) step(path []string, at int) Step {
	if at == 0 && w.switched {
		from, to := w.describe(w.Baseline).Family(), w.describe(w.Winner).Family()
		for _, instance := range w.Train {
			if from == to {
				from, _ = w.Baseline[instance].Split()
			}
		}
		return Step{Parameter: familyChange, From: table.Value{Text: from}, To: table.Value{Text: to}}
	}
	from, _ := w.describe(w.origin).Get(path[at])
	to, _ := w.describe(w.Winner).Get(path[at])
	return Step{Parameter: path[at], From: from, To: to}
}
