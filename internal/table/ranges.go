package table

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/scenario/features"
	"racetune/internal/table/rule"
)

// Range is the span of one numeric feature.
type Range struct {
	Feature   string
	Low, High float64
}

// Ranges describes the instances that a table was tuned on.
type Ranges []Range

// RangesOf returns the span of each numeric feature, to six digits.
func RangesOf(sets []features.Set) Ranges {
	var ranges Ranges
	index := map[string]int{}
	for _, set := range sets {
		for _, value := range set {
			x := significant(value.Number, 6)
			if at, ok := index[value.Name]; ok && !value.IsText() {
				ranges[at].Low, ranges[at].High = min(ranges[at].Low, x), max(ranges[at].High, x)
			} else if !value.IsText() {
				index[value.Name] = len(ranges)
				ranges = append(ranges, Range{value.Name, x, x})
			}
		}
	}
	return ranges
}

func significant(x float64, digits int) float64 {
	if x == math.Trunc(x) {
		return x
	}
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(x, 'g', digits, 64), 64)
	return rounded
}

// far reports whether x lies well outside the range: beyond a factor of two of
// its ends or, where it holds both signs, beyond its width.
func (r Range) far(x float64) bool {
	switch {
	case r.Low >= 0:
		return x < r.Low/2 || x > 2*r.High
	case r.High <= 0:
		return x > r.High/2 || x < 2*r.Low
	}
	width := r.High - r.Low
	return x < r.Low-width || x > r.High+width
}

func (r Range) String() string {
	if r.Low == r.High {
		return rule.FormatNumber(r.Low)
	}
	return fmt.Sprintf("%s to %s", rule.FormatNumber(r.Low), rule.FormatNumber(r.High))
}

// MarshalYAML writes one line for each feature, as in "variables: [100, 140]".
func (ranges Ranges) MarshalYAML() (any, error) {
	node := &yaml.Node{Kind: yaml.MappingNode}
	for _, r := range ranges {
		ends := &yaml.Node{Kind: yaml.SequenceNode, Style: yaml.FlowStyle}
		for _, end := range []float64{r.Low, r.High} {
			ends.Content = append(ends.Content, &yaml.Node{Kind: yaml.ScalarNode, Value: rule.FormatNumber(end)})
		}
		node.Content = append(node.Content, textNode(r.Feature), ends)
	}
	return node, nil
}

// UnmarshalYAML reads what MarshalYAML writes.
func (ranges *Ranges) UnmarshalYAML(node *yaml.Node) error {
	const form = "a range is written as in variables: [100, 140], the lower end first"
	if node.Kind != yaml.MappingNode {
		return input.Errorf("", node.Line, form)
	}
	*ranges = nil
	for pair := range slices.Chunk(node.Content, 2) {
		var ends []float64
		if err := input.DecodeNode("", pair[1], input.List(&ends)); err != nil {
			return err
		}
		if len(ends) != 2 || !(ends[0] <= ends[1]) || math.IsInf(ends[0], 0) || math.IsInf(ends[1], 0) {
			return input.Errorf("", pair[0].Line, form)
		}
		*ranges = append(*ranges, Range{pair[0].Value, ends[0], ends[1]})
	}
	return nil
}
