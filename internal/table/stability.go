package table

import (
	"fmt"
	"io"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/term"
	"racetune/internal/table/rule"
)

// Stability says how much of a row is due to the luck of its training instances.
type Stability struct {
	// Rule is the share of resamples of those instances in which a learned rule came back.
	Rule *float64 `yaml:"rule,omitempty" json:"rule,omitempty"`
	// Thresholds and Values hold what the model expects to do as well as the rule's thresholds and the changed values.
	Thresholds []Leeway `yaml:"thresholds,omitempty" json:"thresholds,omitempty"`
	Values     []Leeway `yaml:"values,omitempty" json:"values,omitempty"`
}

// A Leeway is the range of a number, or some choices.
type Leeway struct {
	Name    string    `yaml:"name" json:"name"`
	Range   []float64 `yaml:"range,omitempty" json:"range,omitempty"`
	Choices []string  `yaml:"choices,omitempty" json:"choices,omitempty"`
}

// Between returns the leeway of a number.
func Between(name string, low, high float64) Leeway {
	return Leeway{Name: name, Range: []float64{significant(low, statisticDigits), significant(high, statisticDigits)}}
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (s *Stability) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"rule": &s.Rule, "thresholds": input.List(&s.Thresholds), "values": input.List(&s.Values)}.UnmarshalYAML(node)
}

// UnmarshalYAML implements yaml.Unmarshaler.
func (l *Leeway) UnmarshalYAML(node *yaml.Node) error {
	return input.Fields{"name": &l.Name, "range": input.List(&l.Range), "choices": input.List(&l.Choices)}.UnmarshalYAML(node)
}

// IsZero reports whether nothing is known.
func (s Stability) IsZero() bool { return s.Rule == nil && len(s.Thresholds)+len(s.Values) == 0 }

func describe(leeways []Leeway) string {
	var parts []string
	for _, l := range leeways {
		var ends []string
		for _, end := range l.Range {
			ends = append(ends, rule.FormatNumber(end))
		}
		parts = append(parts, l.Name+" "+strings.Join(ends, " to ")+strings.Join(l.Choices, " or "))
	}
	return strings.Join(parts, "; ")
}

// Stabilities lays out what is known of each row's stability for a reader. There may be no rows.
func (t *Table) Stabilities() (header []string, rows [][]string) {
	learned := false
	for _, row := range t.Rows {
		learned = learned || row.Stability.Rule != nil
	}
	if header = []string{"Class", "Values that the model expects to do as well"}; learned {
		header = []string{"Class", "Rule comes back", "Thresholds that do as well", "Values that do as well, by the model"}
	}
	for _, row := range t.Rows {
		switch s := row.Stability; {
		case s.Rule != nil:
			rows = append(rows, []string{row.Name, fmt.Sprintf("%.0f%%", 100**s.Rule), describe(s.Thresholds), describe(s.Values)})
		case !s.IsZero() && learned:
			rows = append(rows, []string{row.Name, "", "", describe(s.Values)})
		case !s.IsZero():
			rows = append(rows, []string{row.Name, describe(s.Values)})
		}
	}
	return header, rows
}

func (t *Table) printStability(w io.Writer) {
	if header, rows := t.Stabilities(); rows != nil {
		fmt.Fprintln(w)
		term.Table(w, header, rows)
	}
}
