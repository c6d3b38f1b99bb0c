package failures

import (
	"math"
	"strconv"

	"racetune/internal/scenario/features"
)

// column holds one parameter's value, or the instance, for every run.
type column struct {
	name    string
	texts   []string  // the distinct values
	numbers []float64 // the same as numbers, or NaN
	of      []int32   // for each run 1 + its value's index, or 0 if the parameter is inactive
	index   map[string]int32
}

// columnsOf lists the parameters in the order they first appear, and then the instance.
func columnsOf(runs []Run) []*column {
	var columns []*column
	byName := map[string]*column{}
	record := func(run int, name, value string) {
		c := byName[name]
		if c == nil {
			c = &column{name: name, of: make([]int32, len(runs)), index: map[string]int32{}}
			columns, byName[name] = append(columns, c), c
		}
		if c.index[value] == 0 {
			number, err := strconv.ParseFloat(value, 64)
			if err != nil || name == "" {
				number = math.NaN()
			}
			c.texts, c.numbers = append(c.texts, value), append(c.numbers, number)
			c.index[value] = int32(len(c.texts))
		}
		c.of[run] = c.index[value]
	}
	for i, run := range runs {
		for _, setting := range run.Settings {
			record(i, setting.Name, setting.Value)
		}
	}
	for i, run := range runs {
		record(i, "", run.Instance)
	}
	return columns
}

// number is a run's value, or NaN if that is inactive or no number.
func (c *column) number(run int) float64 {
	if c.of[run] == 0 {
		return math.NaN()
	}
	return c.numbers[c.of[run]-1]
}

// test compares runs with the value that one run has.
type test struct {
	*column
	op  string
	run int
}

func (t test) holds(run int) bool {
	switch t.op {
	case "<=":
		return t.number(run) <= t.number(t.run)
	case ">=":
		return t.number(run) >= t.number(t.run)
	}
	return t.of[run] != 0 && t.of[run] == t.of[t.run]
}

func (t test) count(runs []int) (n int) {
	for _, run := range runs {
		if t.holds(run) {
			n++
		}
	}
	return n
}

func (t test) partition(runs []int) (yes, no []int) {
	for _, run := range runs {
		if t.holds(run) {
			yes = append(yes, run)
		} else {
			no = append(no, run)
		}
	}
	return yes, no
}

func (t test) condition() features.Condition {
	if t.op == "==" {
		return features.Condition{Feature: t.name, Op: t.op, Text: t.texts[t.of[t.run]-1]}
	}
	return features.Condition{Feature: t.name, Op: t.op, Number: t.number(t.run)}
}
