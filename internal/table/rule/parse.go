package rule

import (
	"errors"
	"fmt"
	"strings"

	"racetune/internal/scenario/features"

	"github.com/expr-lang/expr/ast"
	"github.com/expr-lang/expr/file"
	"github.com/expr-lang/expr/parser"
)

// Limits on one rule. The depth stays within what C compilers and Python accept of exported code.
const (
	maxLength = 16 << 10
	maxDepth  = 30
)

const example = "as in k == 2 && weight_spread < 800"

// Parse reads a rule: comparisons of a feature with a number or a quoted text,
// lists (k in [2, 3]), && || ! and parentheses. An unusual name goes in backquotes.
func Parse(text string) (Rule, error) {
	if strings.TrimSpace(text) == "" {
		return Rule{}, errors.New("the rule is empty; write true for a row that always holds")
	}
	if len(text) > maxLength {
		return Rule{}, fmt.Errorf("the rule is longer than %d bytes; split it over several rows", maxLength)
	}
	r, err := parse(text)
	if err != nil {
		return Rule{}, fmt.Errorf("rule %.80q: %w", text, err)
	}
	return r, nil
}

// UnmarshalText implements encoding.TextUnmarshaler.
func (r *Rule) UnmarshalText(text []byte) (err error) {
	*r, err = Parse(string(text))
	return err
}

func parse(text string) (Rule, error) {
	tree, err := parser.Parse(text)
	var fault *file.Error
	if errors.As(err, &fault) {
		return Rule{}, syntaxError(fault)
	} else if err != nil {
		return Rule{}, err
	}
	r, err := source([]rune(text)).condition(tree.Node)
	if err == nil && r.depth() > maxDepth {
		err = fmt.Errorf("it is nested more than %d deep; split it over several rows", maxDepth)
	}
	return r, err
}

func syntaxError(fault *file.Error) error {
	switch {
	case strings.Contains(fault.Message, `Operator("=")`):
		return errors.New("write == to compare")
	case strings.Contains(fault.Message, "EOF"):
		return errors.New("it ends too early; complete it, " + example)
	}
	return fmt.Errorf("%s at column %d; write it %s", fault.Message, fault.Column+1, example)
}

func (r Rule) depth() int {
	deepest := 0
	for _, term := range r.Terms {
		deepest = max(deepest, term.depth())
	}
	return deepest + 1
}

// source is the rule's text. The parser's tree does not keep the kind of quote, so names need it.
type source []rune

func (s source) condition(node ast.Node) (Rule, error) {
	if truth, ok := truthOf(node); ok {
		if truth {
			return Rule{}, nil
		}
		return Never(), nil
	}
	switch n := node.(type) {
	case *ast.UnaryNode:
		if n.Operator == "!" || n.Operator == "not" {
			term, err := s.condition(n.Node)
			return Rule{Kind: Not, Terms: []Rule{term}}, err
		}
	case *ast.BinaryNode:
		switch n.Operator {
		case "&&", "and":
			return s.junction(All, n)
		case "||", "or":
			return s.junction(Any, n)
		case "in":
			return s.membership(n)
		case "==", "!=", "<", "<=", ">", ">=":
			return s.comparison(n.Left, n.Operator, n.Right)
		}
	}
	return Rule{}, fmt.Errorf("%.60s is not a condition; compare features with constants, %s", node, example)
}

// truthOf accepts true and false in any letter case, as YAML does.
func truthOf(node ast.Node) (truth, ok bool) {
	switch node.(type) {
	case *ast.BoolNode, *ast.IdentifierNode:
		word := strings.ToLower(node.String())
		return word == "true", word == "true" || word == "false"
	}
	return false, false
}

func (s source) junction(kind Kind, n *ast.BinaryNode) (Rule, error) {
	left, err := s.condition(n.Left)
	if err != nil {
		return Rule{}, err
	}
	right, err := s.condition(n.Right)
	return join(kind, left, right), err
}

func (s source) membership(n *ast.BinaryNode) (Rule, error) {
	list, ok := n.Right.(*ast.ArrayNode)
	if !ok {
		return Rule{}, errors.New("a list must follow in, as in k in [2, 3]")
	}
	terms := make([]Rule, len(list.Nodes))
	for i, item := range list.Nodes {
		var err error
		if terms[i], err = s.comparison(n.Left, "==", item); err != nil {
			return Rule{}, err
		}
	}
	return Or(terms...), nil
}

var mirrored = map[string]string{"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}

func (s source) comparison(left ast.Node, op string, right ast.Node) (Rule, error) {
	written := fmt.Sprintf("%.40s %s %.40s", left, op, right)
	if s.name(left) == "" {
		left, op, right = right, mirrored[op], left
	}
	leaf := Rule{Kind: Number, Condition: features.Condition{Feature: s.name(left), Op: op}}
	number, isNumber := numberOf(right)
	text, isText := right.(*ast.StringNode)
	switch {
	case leaf.Feature == "" || s.name(right) != "" || !isNumber && !isText:
		return Rule{}, fmt.Errorf("%s must compare one feature with a number or a quoted text, %s", written, example)
	case isNumber:
		leaf.Number = number
	case op != "==" && op != "!=":
		return Rule{}, fmt.Errorf("%s orders a text; use == or !=, or take the quotes off a number", written)
	default:
		leaf.Kind, leaf.Text = Text, text.Value
	}
	return leaf, nil
}

// name returns the feature that a node names, or "".
func (s source) name(node ast.Node) string {
	switch n := node.(type) {
	case *ast.IdentifierNode:
		return n.Value
	case *ast.StringNode:
		if at := n.Location().From; at < len(s) && s[at] == '`' {
			return n.Value
		}
	}
	return ""
}

func numberOf(node ast.Node) (float64, bool) {
	switch n := node.(type) {
	case *ast.IntegerNode:
		return float64(n.Value), true
	case *ast.FloatNode:
		return n.Value, true
	case *ast.UnaryNode:
		x, ok := numberOf(n.Node)
		if n.Operator == "-" {
			return 0 - x, ok // never a negative zero
		}
		return x, ok && n.Operator == "+"
	}
	return 0, false
}
