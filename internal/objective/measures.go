package objective

import (
	"encoding/json"
	"maps"
	"math"
)

// Every run has these two measures, unless it reports another under the second name.
const (
	Cost    = "cost"    // its Value, or PAR-k for a run time
	CPUTime = "cputime" // its Seconds
)

// Measures are a run's further numbers, by name. They are the text of a JSON
// object, so that results can be compared and stored. "" is none.
type Measures string

// NewMeasures keeps the values that are finite.
func NewMeasures(values map[string]float64) Measures {
	values = maps.Clone(values)
	maps.DeleteFunc(values, func(_ string, x float64) bool { return !(math.Abs(x) < Unbounded) })
	if len(values) == 0 {
		return ""
	}
	text, _ := json.Marshal(values) // finite numbers always marshal
	return Measures(text)
}

// Values returns the numbers by name.
func (m Measures) Values() (values map[string]float64) {
	if m != "" {
		_ = json.Unmarshal([]byte(m), &values) // other text holds none
	}
	return values
}

// Read returns one measure of a run, or false if it has none. That of a run that broke or was capped says nothing.
func (o Objective) Read(r Result, measure string) (float64, bool) {
	switch {
	case r.Broken() || r.Status == Capped:
		return 0, false
	case measure == Cost && o.Goal == Runtime:
		return o.penalisedTime(r, r.Value), o.Measures(r)
	case measure == Cost:
		return r.Value, r.Solved()
	}
	x, found := r.Measures.Values()[measure]
	if !found && measure == CPUTime {
		return r.Seconds, true
	}
	return x, found
}
