package program

import "racetune/internal/objective"

// PeakMemory is the source of a Measure that needs no output: the most that one of the run's processes held, in MiB.
const PeakMemory Protocol = "memory"

// A Measure is a further number of each run.
type Measure struct {
	Name    string   `json:"name"`
	Source  Protocol `json:"source"`            // Regex, JSON, CPUTime or PeakMemory
	Pattern string   `json:"pattern,omitempty"` // as in Spec
	Field   string   `json:"field,omitempty"`
}

// withMeasures adds those that the run has, and warns of one that it lacks.
func (a *attempt) withMeasures(result objective.Result) objective.Result {
	values := map[string]float64{}
	for _, m := range a.spec.Measures {
		switch m.Source {
		case CPUTime:
			values[m.Name] = a.CPU.Seconds()
		case PeakMemory:
			values[m.Name] = float64(a.Memory) / (1 << 20)
		default:
			text, _, _ := a.find(m) // the pattern has compiled before
			if value, ok := finite(text); ok {
				values[m.Name] = value
			} else if result.Solved() && result.Note == "" {
				result.Note = "a run printed no number for the measure " + m.Name
			}
		}
	}
	result.Measures = objective.NewMeasures(values)
	return result
}
