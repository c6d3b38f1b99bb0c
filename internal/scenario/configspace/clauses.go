package configspace

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"racetune/internal/base/input"
	"racetune/internal/base/rexpr"
	"racetune/internal/base/spacefile"
	"racetune/space"
)

// clause is a condition or a forbidden clause, of any type.
type clause struct {
	Type                string
	Child, Parent, Name string
	Left, Right, Lambda string
	Value               yaml.Node
	Values              []yaml.Node
	Conditions, Clauses []clause
}

var operators = map[string]string{
	"EQ": "==", "EQUALS": "==", "IN": "==", "NEQ": "!=", "LT": "<", "LESS": "<", "LE": "<=", "GT": ">", "GREATER": ">", "GE": ">=",
}

// read returns a clause and its expression, or "" after recording a fault.
func (r *reader) read(node *yaml.Node) (c clause, source string) {
	if err := input.DecodeNode(r.File, node, &c); err != nil {
		r.Fail(err)
		return c, ""
	}
	source, err := r.translate(c)
	if err != nil {
		r.Faultf(node.Line, "%w", err)
		return c, ""
	}
	r.Grow(node.Line, len(source))
	return c, source
}

func (r *reader) readCondition(node *yaml.Node) {
	c, source := r.read(node)
	if source == "" {
		return
	}
	switch child, err := r.find(c.Child); {
	case err != nil:
		r.Faultf(node.Line, "%w", err)
	case child.When != "":
		child.When += " && " + source
	default:
		child.When = source
	}
}

func (r *reader) readForbidden(node *yaml.Node) {
	if _, source := r.read(node); source != "" {
		r.Forbid(r.File, node.Line, source)
	}
}

func (r *reader) find(name string) (*space.Param, error) {
	if p := r.Find(name); p != nil {
		return p, nil
	}
	return nil, fmt.Errorf("there is no parameter %q%s", name, input.Suggest(name, r.Names()))
}

func (r *reader) translate(c clause) (string, error) {
	if junction, ok := map[string]string{"AND": " && ", "OR": " || "}[c.Type]; ok {
		var terms []string
		for _, part := range slices.Concat(c.Conditions, c.Clauses) {
			term, err := r.translate(part)
			if err != nil {
				return "", err
			}
			terms = append(terms, term)
		}
		if len(terms) == 0 {
			return "", fmt.Errorf("this %s joins nothing", c.Type)
		}
		return "(" + strings.Join(terms, junction) + ")", nil
	}
	op := operators[cmp.Or(c.Lambda, strings.TrimPrefix(strings.TrimPrefix(c.Type, "CLAUSE_"), "RELATION_"))]
	if op == "" {
		return "", fmt.Errorf("the type %q is unknown; use one such as EQ, IN, LT, AND or OR", c.Type)
	}
	if strings.HasPrefix(c.Type, "RELATION") {
		return r.relation(c.Left, op, c.Right)
	}
	if c.Type != "IN" {
		c.Values = []yaml.Node{c.Value}
	}
	values, err := texts(c.Values...)
	if err != nil {
		return "", err
	}
	p, err := r.find(cmp.Or(c.Parent, c.Name))
	switch {
	case err != nil:
		return "", err
	case spacefile.IsBroken(p):
		return "true", nil
	case op == "!=" && r.inactiveDiffers:
		source, err := test(p, op, values)
		return "(" + source + " || is.na(" + rexpr.Name(p.Name) + "))", err
	}
	return test(p, op, values)
}

// test compares a parameter with values. For choices it lists those that pass, since ordinals compare by position.
func test(p *space.Param, op string, values []string) (string, error) {
	if p.Kind == space.Categorical && op != "==" && op != "!=" {
		return "", fmt.Errorf("%s is categorical, so %s has no meaning for it", p.Name, op)
	}
	var literals []string
	for _, value := range values {
		x, isNumber := number(value)
		at := position(p, value)
		if p.Numeric() && isNumber {
			literals = append(literals, strconv.FormatFloat(x, 'g', -1, 64))
		} else if at < 0 {
			return "", fmt.Errorf("%q is not a value of %s%s", value, p.Name, input.Suggest(value, p.Values))
		}
		for i, choice := range p.Values {
			if i == at && op != "!=" && strings.HasSuffix(op, "=") || i != at && op == "!=" || i < at && op[0] == '<' || i > at && op[0] == '>' {
				literals = append(literals, rexpr.Quote(choice))
			}
		}
	}
	if !p.Numeric() {
		op = "=="
	}
	if len(literals) == 1 {
		return rexpr.Name(p.Name) + " " + op + " " + literals[0], nil
	}
	return rexpr.Name(p.Name) + " in [" + strings.Join(literals, ", ") + "]", nil
}

// relation compares the values of two parameters.
func (r *reader) relation(left, op, right string) (string, error) {
	sides := []string{left, right}
	for i, name := range sides {
		p, err := r.find(name)
		if err != nil {
			return "", err
		}
		isText := func(value string) bool { _, ok := number(value); return !ok }
		if sides[i] = rexpr.Name(name); !p.Numeric() && !slices.ContainsFunc(p.Values, isText) {
			sides[i] = "as.numeric(" + sides[i] + ")"
		}
	}
	return strings.Join(sides, " "+op+" "), nil
}
