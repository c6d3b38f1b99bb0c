package pcs

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

var (
	junctionPattern   = regexp.MustCompile(`&&|\|\|`)
	membershipPattern = regexp.MustCompile(`(?i)^(\S+)\s+in\s*\{(.*)\}$`)
	comparisonPattern = regexp.MustCompile(`^([^\s=!<>]+)\s*([=!<>]=|[=<>])\s*(.+)$`)
)

func (r *reader) readCondition(line int, content string) {
	child, condition, _ := strings.Cut(content, "|")
	child = strings.TrimSpace(child)
	_, err := r.find(child)
	if err == nil {
		condition, err = translateTerms(condition, r.translateTest)
	}
	if err != nil {
		r.Faultf(line, "%w", err)
		return
	}
	if r.conditions == nil {
		r.conditions = map[string][]string{}
	}
	r.Grow(line, len(condition))
	r.conditions[child] = append(r.conditions[child], condition)
}

func (r *reader) joinConditions() {
	for child, all := range r.conditions {
		for i, condition := range all {
			if len(all) > 1 && strings.Contains(condition, "||") {
				all[i] = "(" + condition + ")"
			}
		}
		r.Find(child).When = strings.Join(all, " && ")
	}
}

// translateTerms translates the terms between && and ||, which bind alike in both languages.
func translateTerms(source string, translate func(term string) (string, error)) (string, error) {
	var b strings.Builder
	junctions := junctionPattern.FindAllString(source, -1)
	for i, term := range junctionPattern.Split(source, -1) {
		translated, err := translate(strings.TrimSpace(term))
		if err != nil {
			return "", err
		}
		if b.Len() > rexpr.MaxLength {
			return "", fmt.Errorf("the expression is longer than the limit of %d characters", rexpr.MaxLength)
		}
		if b.WriteString(translated); i < len(junctions) {
			b.WriteString(" " + junctions[i] + " ")
		}
	}
	return b.String(), nil
}

func (r *reader) find(name string) (*space.Param, error) {
	if p := r.Find(name); p != nil {
		return p, nil
	}
	return nil, fmt.Errorf("there is no parameter %q%s", name, input.Suggest(name, r.Names()))
}

func (r *reader) translateTest(term string) (string, error) {
	t, err := r.readTest(term)
	return t.source, err
}

// test compares one parameter with given values.
type test struct {
	source string
	always bool // it holds for every value of the parameter
}

func (r *reader) readTest(term string) (test, error) {
	var name, op string
	var values []string
	if match := membershipPattern.FindStringSubmatch(term); match != nil {
		name, op, values = match[1], "==", split(match[2])
	} else if match := comparisonPattern.FindStringSubmatch(term); match != nil {
		name, op, values = match[1], match[2], match[3:]
	} else {
		return test{}, fmt.Errorf("cannot read %.80q; write a test such as a in {x, y}, a == x or n > 2", term)
	}
	if op == "=" {
		op = "=="
	}
	switch p, err := r.find(name); {
	case err != nil:
		return test{}, err
	case spacefile.IsBroken(p):
		return test{source: "true"}, nil
	case p.Numeric():
		return testNumber(p, op, values)
	default:
		return testChoice(p, op, values)
	}
}

// holds applies a comparison to the result of cmp.Compare.
func holds(op string, order int) bool {
	if op == "!=" {
		return order != 0
	}
	return strings.Contains(op, [...]string{"<", "=", ">"}[order+1])
}

func testNumber(p *space.Param, op string, values []string) (test, error) {
	xs := numbers(values)
	if xs == nil {
		return test{}, fmt.Errorf("%s is a number, so it cannot be compared with %s", p.Name, strings.Join(values, ", "))
	}
	literals := make([]string, len(xs))
	for i, x := range xs {
		literals[i] = strconv.FormatFloat(x, 'g', -1, 64)
	}
	atLow, atHigh := cmp.Compare(p.Low, xs[0]), cmp.Compare(p.High, xs[0])
	always := holds(op, atLow) && holds(op, atHigh) && (op != "!=" || atLow == atHigh)
	return test{spell(p, op, literals), always}, nil
}

// testChoice lists the values that pass, because ordinals compare by position here and as text in a Space.
func testChoice(p *space.Param, op string, values []string) (test, error) {
	if p.Kind != space.Ordinal && op != "==" && op != "!=" {
		return test{}, fmt.Errorf("%s is categorical, so %s has no meaning for it; declare it ordinal", p.Name, op)
	}
	passes := make([]bool, len(p.Values))
	for _, value := range values {
		at := position(p, value)
		if at < 0 {
			return test{}, fmt.Errorf("%q is not a value of %s%s", value, p.Name, input.Suggest(value, p.Values))
		}
		for i := range passes {
			passes[i] = passes[i] || holds(op, cmp.Compare(i, at))
		}
	}
	var literals []string
	for i, value := range p.Values {
		if passes[i] {
			literals = append(literals, rexpr.Quote(value))
		}
	}
	return test{spell(p, "==", literals), len(literals) == len(p.Values)}, nil
}

func position(p *space.Param, value string) int {
	if i := slices.Index(p.Values, value); i >= 0 {
		return i
	}
	x, isNumber := number(value)
	return slices.IndexFunc(p.Values, func(v string) bool {
		y, ok := number(v)
		return isNumber && ok && x == y
	})
}

func spell(p *space.Param, op string, literals []string) string {
	if len(literals) == 1 {
		return rexpr.Name(p.Name) + " " + op + " " + literals[0]
	}
	return rexpr.Name(p.Name) + " in [" + strings.Join(literals, ", ") + "]"
}
