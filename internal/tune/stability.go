package tune

import (
	"math"
	"strings"

	"racetune/internal/table"
	"racetune/tuner"
)

func stabilityOf(answer tuner.Row, family string) (s table.Stability) {
	if answer.Stability > 0 || answer.Thresholds != nil {
		s.Rule = new(math.Round(100*answer.Stability) / 100)
	}
	for at, ends := range answer.Thresholds {
		if ends[0] < ends[1] {
			s.Thresholds = append(s.Thresholds, table.Between(answer.When[at].Feature, ends[0], ends[1]))
		}
	}
	for _, r := range answer.Ranges {
		leeway := table.Leeway{Name: strings.TrimPrefix(r.Name, family+"."), Choices: r.Choices}
		if r.Choices == nil {
			leeway = table.Between(leeway.Name, r.Low, r.High)
		}
		s.Values = append(s.Values, leeway)
	}
	return s
}

// ruleStability gives the tuner back what it said of a rule, so that a rule that stays keeps it.
func ruleStability(s table.Stability, when []tuner.Condition) (share float64, thresholds [][2]float64) {
	if s.Rule == nil {
		return 0, nil
	}
	thresholds = make([][2]float64, len(when))
	for at, c := range when {
		for _, l := range s.Thresholds {
			if l.Name == c.Feature && len(l.Range) == 2 && l.Range[0] <= c.Number && c.Number <= l.Range[1] {
				thresholds[at] = [2]float64(l.Range)
			}
		}
	}
	return *s.Rule, thresholds
}
