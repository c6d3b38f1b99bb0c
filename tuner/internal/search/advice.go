package search

import "fmt"

const (
	enoughBudget = "More budget is unlikely to help: the model expects little gain from any other configuration."
	nothingLeft  = "More budget will not help: the target is deterministic, and every configuration has been run."
)

// edges warns of parameters that the runs have pushed to an end of their range.
func (b *surrogate) edges(e entry) []string {
	var advice []string
	for i, p := range b.Space.Params() {
		if !p.Numeric() || !b.model.Presses(e.point, i) {
			continue
		}
		end, natural := "lower", p.Low == 0
		if e.point[i] > 0.5 {
			end, natural = "upper", p.Low == 0 && p.High == 1
		}
		text := fmt.Sprintf("%s = %s is at the %s edge of its range %s.", p.Name, e.config.Text(p.Name), end, p.Domain())
		if !natural { // a count or a probability cannot go further
			text += " A wider range may do better."
		}
		advice = append(advice, text)
	}
	return advice
}

// regret is how much the model expects x to lose to the true optimum.
func (b *surrogate) regret(x []float64) float64 {
	sum := 0.0
	for range regretDraws {
		s := b.model.Draw(b.rng, regretSpread)
		sum += max(s.At(x)-s.At(b.climb(s)), 0)
	}
	return sum / regretDraws
}

// converged reports whether what is left to gain is small, either beside the
// noise of one run or beside the lead over a random configuration.
func (b *surrogate) converged() bool {
	return b.fitted >= convergedRuns && b.regret(b.optima[0]) < max(noiseRegret, leadRegret*b.lead(b.optima[0]))
}

// lead is how much better x is than a random configuration.
func (b *surrogate) lead(x []float64) float64 {
	lead := -b.model.Mean().At(x)
	for range leadSamples {
		lead += b.model.Mean().At(b.sample(b.rng).point) / leadSamples
	}
	return lead
}
