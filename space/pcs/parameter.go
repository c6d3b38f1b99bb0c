package pcs

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/space"
)

var (
	namePattern = regexp.MustCompile(`^[^\s{\[]+`)
	// The groups are the kind, a list of values or a range, the default and the flags.
	declarationPattern = regexp.MustCompile(`^\s*(\pL*)\s*(?:\{([^}]*)\}|\[([^\]]*)\])\s*\[([^\]]*)\]\s*([\pL\s]*)$`)
	stepsPattern       = regexp.MustCompile(`^(-?\d+(?:\.\d+)?)\s*\.\.\s*(-?\d+(?:\.\d+)?)$`)
)

func (r *reader) readParameter(line int, content string) {
	p := space.Param{Name: namePattern.FindString(content)}
	if p.Name == "" {
		r.Faultf(line, "a parameter starts with its name, as in: name [0, 1] [0.5]")
	} else if err := describe(&p, content[len(p.Name):]); err != nil {
		r.AddBroken(line, p.Name, err)
	} else {
		r.Add(line, p)
	}
}

// describe fills in p from what follows its name.
func describe(p *space.Param, rest string) error {
	match := declarationPattern.FindStringSubmatch(rest)
	if match == nil {
		return errors.New("write its domain and then its default, as in {a, b} [a] or [0, 1] [0.5]")
	}
	kind, list, bounds := strings.ToLower(match[1]), match[2], match[3]
	flags := strings.ToLower(strings.Join(strings.Fields(match[5]), ""))
	if p.Default = strings.TrimSpace(match[4]); p.Default == "" {
		return errors.New("its default is empty")
	}
	if !slices.Contains([]string{"", "i", "l", "il", "li", "log"}, flags) {
		return fmt.Errorf("only i, l, il or log may follow its default, not %q", flags)
	}
	switch {
	case list != "" && (kind == "" || kind == "categorical" || kind == "ordinal"):
		return readValues(p, kind, list)
	case bounds != "" && (kind == "" || kind == "real" || kind == "integer"):
		if p.Log = strings.Contains(flags, "l"); kind == "integer" || strings.Contains(flags, "i") {
			p.Kind = space.Integer
		}
		return readBounds(p, bounds)
	default:
		return errors.New("it must be categorical or ordinal with {values}, or real or integer with [low, high]")
	}
}

func split(list string) []string {
	items := strings.Split(list, ",")
	for i := range items {
		items[i] = strings.TrimSpace(items[i])
	}
	return items
}

func number(text string) (float64, bool) {
	x, err := strconv.ParseFloat(text, 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// numbers returns nil unless all texts are numbers.
func numbers(texts []string) []float64 {
	all := make([]float64, len(texts))
	for i, text := range texts {
		var ok bool
		if all[i], ok = number(text); !ok {
			return nil
		}
	}
	return all
}

func readBounds(p *space.Param, list string) error {
	bounds := numbers(split(list))
	if len(bounds) != 2 {
		return fmt.Errorf("its range [%s] must be two numbers", list)
	}
	p.Low, p.High = bounds[0], bounds[1]
	return nil
}

func readValues(p *space.Param, kind, list string) (err error) {
	p.Kind, p.Values = space.Categorical, split(strings.TrimSuffix(strings.TrimSpace(list), ","))
	if slices.Contains(p.Values, "") {
		return errors.New("one of its values is empty")
	}
	if steps := stepsPattern.FindStringSubmatch(p.Values[len(p.Values)-1]); steps != nil && len(p.Values) == 2 {
		p.Kind = space.Ordinal
		p.Values, err = progression(p.Values[0], steps[1], steps[2])
	}
	if kind == "ordinal" || kind == "" && isGrid(numbers(p.Values)) {
		p.Kind = space.Ordinal
	}
	return err
}

// isGrid reports whether a ParamILS value list is a range cut into steps, whose order the tuner
// can use. Consecutive integers are more often codes for unrelated choices.
func isGrid(values []float64) bool {
	return len(values) >= 4 && slices.IsSorted(values) && values[len(values)-1]-values[0] != float64(len(values)-1)
}

// progression spells out {first, second..last}.
func progression(first, second, last string) ([]string, error) {
	const most = 10_000
	ends := numbers([]string{first, second, last})
	if ends == nil {
		return nil, errors.New("a range of values is written as in {0, 5..100}")
	}
	step := ends[1] - ends[0]
	steps := math.Floor((ends[2]-ends[0])/step + 1e-9)
	if math.IsNaN(steps) || steps < 1 || steps > most {
		return nil, fmt.Errorf("its range of values must have from 1 to %d steps", most)
	}
	_, fraction1, _ := strings.Cut(first, ".")
	_, fraction2, _ := strings.Cut(second, ".")
	decimals := min(max(len(fraction1), len(fraction2)), 15)
	values := make([]string, int(steps)+1)
	for i := range values {
		values[i] = strconv.FormatFloat(ends[0]+float64(float64(i)*step), 'f', decimals, 64)
	}
	return values, nil
}
