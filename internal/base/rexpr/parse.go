package rexpr

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Limits on one expression.
const (
	MaxDepth  = 200
	MaxLength = 100_000
)

// Expr is a parsed expression.
type Expr struct {
	source string
	root   *node
	names  []token
}

// node is a literal (no op), a variable (op is variableOp), or an operator or function with its arguments.
type node struct {
	op    string
	name  string
	value Value
	args  []*node
}

const (
	variableOp = "variable"
	callOp     = "call"
	negateOp   = "negate"
)

// How tightly operators bind, as in R.
const (
	notPower    = 3
	negatePower = 9
)

var infixPower = map[string]int{
	"|": 1, "&": 2, "==": 4, "!=": 4, "<": 4, "<=": 4, ">": 4, ">=": 4, "+": 5, "-": 5,
	"*": 6, "/": 6, "%in%": 7, "%%": 7, "%/%": 7, ":": 8, "^": 10,
}

// Parse reads one expression.
func Parse(source string) (*Expr, error) {
	if len(source) > MaxLength {
		return nil, fmt.Errorf("the expression is longer than the limit of %d characters", MaxLength)
	}
	tokens, err := scan(source)
	if err != nil {
		return nil, err
	}
	p := parser{source: source, tokens: tokens}
	root, err := p.expression(0)
	if err != nil {
		return nil, err
	}
	if p.tokens[0].kind != endToken {
		return nil, p.unexpected()
	}
	return &Expr{source: source, root: root, names: p.names}, nil
}

// Names returns the variables that e reads, sorted.
func (e *Expr) Names() []string {
	names := make([]string, len(e.names))
	for i, t := range e.names {
		names[i] = t.text
	}
	slices.Sort(names)
	return slices.Compact(names)
}

// Replace returns the source of e with each variable replaced by the source that with gives for it.
func (e *Expr) Replace(with func(name string) string) string {
	var b strings.Builder
	done := 0
	for _, t := range e.names {
		b.WriteString(e.source[done:t.start])
		b.WriteString(with(t.text))
		done = t.end
	}
	return b.String() + e.source[done:]
}

type parser struct {
	source string
	tokens []token // those not yet read; the end token is never removed
	names  []token
	depth  int
}

func (p *parser) accept(symbol string) bool {
	if t := p.tokens[0]; t.kind != symbolToken || t.text != symbol {
		return false
	}
	p.tokens = p.tokens[1:]
	return true
}

func (p *parser) unexpected() error {
	t := p.tokens[0]
	switch {
	case t.kind == endToken:
		return errors.New("the expression ends too early; is a bracket or a value missing?")
	case t.kind == symbolToken && t.text == "=":
		return errors.New(`unexpected "="; write == to compare`)
	default:
		return fmt.Errorf("unexpected %q at character %d", p.source[t.start:t.end], t.start+1)
	}
}

// expression reads operators that bind more tightly than above.
func (p *parser) expression(above int) (*node, error) {
	if p.depth++; p.depth > MaxDepth {
		return nil, fmt.Errorf("the expression is nested deeper than the limit of %d", MaxDepth)
	}
	defer func() { p.depth-- }()
	left, err := p.operand()
	for err == nil {
		op := p.tokens[0].text
		power := infixPower[op]
		if power <= above || !p.accept(op) {
			break
		}
		if op == "^" {
			power-- // groups to the right
		}
		var right *node
		right, err = p.expression(power)
		left = &node{op: op, args: []*node{left, right}}
	}
	return left, err
}

func (p *parser) operand() (*node, error) {
	switch t := p.tokens[0]; {
	case t.kind == literalToken:
		p.tokens = p.tokens[1:]
		return &node{value: t.value}, nil
	case t.kind == nameToken:
		p.tokens = p.tokens[1:]
		if p.accept("(") {
			return p.call(t.text, ")")
		}
		p.names = append(p.names, t)
		return &node{op: variableOp, name: t.text}, nil
	case p.accept("["):
		return p.call("c", "]")
	case p.accept("!"):
		return p.prefix("!", notPower)
	case p.accept("-"):
		return p.prefix(negateOp, negatePower)
	case p.accept("+"):
		return p.expression(negatePower)
	case p.accept("("):
		inner, err := p.expression(0)
		if err == nil && !p.accept(")") {
			err = p.unexpected()
		}
		return inner, err
	default:
		return nil, p.unexpected()
	}
}

func (p *parser) prefix(op string, power int) (*node, error) {
	operand, err := p.expression(power)
	return &node{op: op, args: []*node{operand}}, err
}

func (p *parser) call(name, closer string) (*node, error) {
	if _, known := functions[name]; !known && name != "c" {
		return nil, fmt.Errorf("the function %s() is not supported", name)
	}
	n := &node{op: callOp, name: name}
	for !p.accept(closer) {
		if len(n.args) > 0 && !p.accept(",") {
			return nil, p.unexpected()
		}
		arg, err := p.expression(0)
		if err != nil {
			return nil, err
		}
		n.args = append(n.args, arg)
	}
	return n, nil
}
