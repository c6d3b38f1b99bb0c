package irace

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"strings"

	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

const example = `name "--switch " r (0, 1) | condition`

var (
	namePattern   = regexp.MustCompile(`^([\pL\d._]+)(?:\s+|$)`)
	switchPattern = regexp.MustCompile(`^"([^"]*)"\s*`)
	typePattern   = regexp.MustCompile(`(?i)^([ir]\s*,\s*log|[ciro])\b\s*`)
	domainPattern = regexp.MustCompile(`^c?\((.*)\)$`)

	kinds = map[string]space.Kind{"c": space.Categorical, "o": space.Ordinal, "i": space.Integer, "r": space.Real}
)

// take removes a match of pattern from the front of *rest and returns its group.
func take(rest *string, pattern *regexp.Regexp) (group string, ok bool) {
	match := pattern.FindStringSubmatch(*rest)
	if match == nil {
		return "", false
	}
	*rest = (*rest)[len(match[0]):]
	return match[1], true
}

func (r *reader) readParameter(line int, rest string) {
	name, ok := take(&rest, namePattern)
	if !ok {
		r.Faultf(line, "a parameter starts with a name of letters, digits, . and _, as in: %s", example)
		return
	}
	p := space.Param{Name: name}
	if err := r.describe(&p, line, rest); err != nil {
		r.AddBroken(line, name, err)
		return
	}
	r.Add(line, p)
}

// describe fills in p from what follows its name.
func (r *reader) describe(p *space.Param, line int, rest string) error {
	var ok bool
	if r.switches[p.Name], ok = take(&rest, switchPattern); !ok {
		return fmt.Errorf("its switch must follow the name in double quotes, as in: %s", example)
	}
	kind, ok := take(&rest, typePattern)
	if !ok {
		return errors.New("its type must be c, o, i, r, i,log or r,log")
	}
	p.Kind, p.Log = kinds[strings.ToLower(kind[:1])], len(kind) > 1

	rest, condition, conditional := spacefile.CutOutside(rest, '|', `"`)
	if p.When = strings.TrimSpace(condition); conditional && p.When == "" {
		return errors.New("a condition must follow the |")
	}
	rest = strings.TrimSpace(rest)
	domain, ok := take(&rest, domainPattern)
	switch {
	case !ok:
		return fmt.Errorf("its domain must stand in round brackets, and a condition after a |, as in: %s", example)
	case p.Numeric():
		return r.readBounds(p, line, domain)
	default:
		return r.readValues(p, line, domain)
	}
}

func (r *reader) readValues(p *space.Param, line int, rest string) error {
	for rest = strings.TrimSpace(rest); rest != ""; rest = strings.TrimSpace(rest) {
		value, quoted := take(&rest, switchPattern)
		before, after, _ := strings.Cut(rest, ",")
		switch {
		case quoted && before != "":
			return fmt.Errorf("a comma must follow the value %q", value)
		case !quoted && before == "":
			return errors.New(`a value is missing before a comma; write an empty one as ""`)
		case !quoted && before != strings.TrimSpace(before):
			r.Notef(line, "as in irace, the value %q of %s keeps its last blank, so conditions need it too", before, p.Name)
		}
		p.Values, rest = append(p.Values, value+before), after
	}
	return nil
}

func (r *reader) readBounds(p *space.Param, line int, domain string) (err error) {
	bounds := splitArguments(domain)
	if len(bounds) > 2 {
		return fmt.Errorf("a number takes two bounds, not %d; use type o for a list of values", len(bounds))
	}
	if p.Low, p.LowExpr, err = readBound(bounds[0]); err != nil {
		return fmt.Errorf("in its lower bound, %w", err)
	}
	if p.High, p.HighExpr, err = readBound(bounds[len(bounds)-1]); err != nil {
		return fmt.Errorf("in its upper bound, %w", err)
	}
	if p.Fixed() {
		r.Notef(line, "the range of %s holds one value, so it is fixed", p.Name)
	}
	return nil
}

// splitArguments splits at the commas outside quotes and brackets.
func splitArguments(s string) []string {
	var parts []string
	depth, start, quoted := 0, 0, false
	for i, c := range s {
		switch {
		case c == '"' || c == '\'':
			quoted = !quoted
		case quoted:
		case c == '(':
			depth++
		case c == ')':
			depth--
		case c == ',' && depth == 0:
			parts, start = append(parts, s[start:i]), i+1
		}
	}
	return append(parts, s[start:])
}

// readBound returns a bound as a number, or as an expression if it names parameters.
func readBound(source string) (x float64, expression string, err error) {
	source = strings.TrimSpace(strings.Trim(strings.TrimSpace(source), `"'`))
	e, err := rexpr.Parse(source)
	if err != nil || len(e.Names()) > 0 {
		return 0, source, err
	}
	value, err := rexpr.Eval(source, nil)
	if x = value.Float(); math.Abs(x) < 1e15 {
		x = rexpr.Significant(x)
	}
	return x, "", err
}

// digitsFor returns the fewest decimals, from least up, that express a bound as closely as irace asks.
func digitsFor(bound float64, least int) int {
	const most, tolerance = 15, 1.5e-8
	size := math.Abs(bound)
	for digits := least; digits < most; digits++ {
		scaled := size * math.Pow10(digits)
		if size == 0 || scaled > 1-tolerance && math.Abs(math.Round(scaled)-scaled) <= tolerance*max(1, size)*math.Pow10(digits) {
			return digits
		}
	}
	return most
}
