package search

import "fmt"

// NothingLeft is the advice for a search that has run all there is to run.
const NothingLeft = "More budget will not help: the target is deterministic, and every configuration has been run."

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
