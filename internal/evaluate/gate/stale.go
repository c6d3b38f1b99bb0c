package gate

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"racetune/internal/objective"
)

// staleRisk is half of the promised 1%, because Student's margin among instances is not exact.
const staleRisk = 0.005

// Gain is by how much the retuned table is better, as a share.
type Gain struct {
	Name      string   `json:"name"`
	Instances int      `json:"instances"`
	Gain      float64  `json:"gain"`
	Low       *float64 `json:"low"` // nil if there are too few instances to bound it
	Stale     bool     `json:"stale"`
}

// Stale judges a retuned table, whose runs are Ours, against the committed one. A table is for
// instances still to come, so the gain must be clear among instances as well as among seeds.
func (g Gate) Stale(all []Instance) (stale bool, gains []Gain) {
	for _, group := range groups(all, g.Rows, staleRisk) {
		byBlock := g.Objective.Gains(blocks(group.instances, func(_, _ objective.Result) bool { return true }))
		var means []float64
		rest := byBlock
		for _, in := range group.instances {
			means, rest = append(means, stat.Mean(rest[:len(in.Ours)], nil)), rest[len(in.Ours):]
		}
		gain := Gain{Name: group.name, Instances: len(means), Gain: stat.Mean(means, nil)}
		if chance := max(margin(byBlock, group.risk), studentMargin(means, group.risk)); !math.IsInf(chance, 1) {
			gain.Low, gain.Stale = new(gain.Gain-chance), gain.Gain-chance > g.Tolerance
		}
		gains, stale = append(gains, gain), stale || gain.Stale
	}
	return stale && gains[0].Gain > 0, gains // a row must not win at the cost of the others
}
