package failures

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/combin"
)

// Condition is a test on one parameter's value, or on the instance if Parameter is empty.
// It is false where the parameter is inactive.
type Condition struct {
	Parameter string `json:"parameter"`
	Op        string `json:"op"` // ==, <= or >=
	Value     string `json:"value"`
}

var plainName = regexp.MustCompile(`^[A-Za-z][\w.]*$`)

// String writes the condition as a forbidden rule would.
func (c Condition) String() string {
	name, value := c.Parameter, strconv.Quote(c.Value)
	switch {
	case name == "":
		return "the instance " + value
	case !plainName.MatchString(name):
		name = "`" + name + "`"
	}
	if c.Op != "==" {
		value = c.Value
	}
	return fmt.Sprintf("%s %s %s", name, c.Op, value)
}

func (run Run) value(parameter string) (string, bool) {
	if parameter == "" {
		return run.Instance, true
	}
	for _, setting := range run.Settings {
		if setting.Name == parameter {
			return setting.Value, true
		}
	}
	return "", false
}

func (c Condition) holds(run Run) bool {
	value, active := run.value(c.Parameter)
	if !active || c.Op == "==" {
		return active && value == c.Value
	}
	x, bound := number(value), number(c.Value)
	return c.Op == "<=" && x <= bound || c.Op == ">=" && x >= bound
}

func number(text string) float64 {
	x, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

const (
	maxConditions = 3
	// falseAlarms is the chance of blaming a value, at each step, for failures that come at random.
	falseAlarms = 0.01
)

// explain picks, one at a time, the condition that all failed runs meet and the fewest sound runs do,
// for as long as chance could not account for that. It returns them and the number of runs that meet them all.
func explain(runs []Run, failed, sound []int) (shared []Condition, matching int) {
	candidates := sharedConditions(runs, failed)
	// Every parameter could have offered two conditions, whether or not it did.
	tests := float64(2 * (len(runs[failed[0]].Settings) + 1))
	for len(shared) < maxConditions {
		best, least, bestKept := Condition{}, math.Log(falseAlarms/tests), []int(nil)
		for _, c := range candidates {
			kept := slices.DeleteFunc(slices.Clone(sound), func(i int) bool { return !c.holds(runs[i]) })
			// The chance that the other failures all meet a condition which was fitted to one of them.
			others := len(failed) - 1
			chance := logChoose(len(kept)+others, others) - logChoose(len(sound)+others, others)
			if chance < least {
				best, least, bestKept = c, chance, kept
			}
		}
		if best.Op == "" {
			break
		}
		shared, sound = append(shared, best), bestKept
	}
	return shared, len(failed) + len(sound)
}

func logChoose(n, k int) float64 { return combin.LogGeneralizedBinomial(float64(n), float64(k)) }

// sharedConditions lists the tightest conditions that all of the runs meet.
func sharedConditions(runs []Run, members []int) []Condition {
	names := []string{}
	for _, setting := range runs[members[0]].Settings {
		names = append(names, setting.Name)
	}
	var conditions []Condition
	for _, name := range append(names, "") {
		first, _ := runs[members[0]].value(name)
		low, high, same, numeric := first, first, true, name != ""
		for _, i := range members {
			value, active := runs[i].value(name)
			same, numeric = same && active && value == first, numeric && active && !math.IsNaN(number(value))
			if number(value) < number(low) {
				low = value
			} else if number(value) > number(high) {
				high = value
			}
		}
		if same {
			conditions = append(conditions, Condition{name, "==", first})
		} else if numeric {
			conditions = append(conditions, Condition{name, ">=", low}, Condition{name, "<=", high})
		}
	}
	return conditions
}

// Rule joins the shared values into one expression. It is empty if there are none.
func (g Group) Rule() string {
	texts := make([]string, len(g.Shared))
	for i, c := range g.Shared {
		texts[i] = c.String()
	}
	return strings.Join(texts, " && ")
}
