package rexpr

import (
	"errors"
	"fmt"
	"math"
)

// Func evaluates an expression. Only the variables give state a meaning.
type Func func(state []float64) Value

// Resolver returns the function that reads a variable.
type Resolver func(name string) (Func, error)

// Constant returns a Func that always gives v.
func Constant(v Value) Func { return func([]float64) Value { return v } }

// Compile binds the variables of e.
func (e *Expr) Compile(resolve Resolver) (Func, error) { return resolve.compile(e.root) }

// Eval evaluates source once.
func Eval(source string, resolve Resolver) (Value, error) {
	e, err := Parse(source)
	if err != nil {
		return Value{}, err
	}
	f, err := e.Compile(resolve)
	if err != nil {
		return Value{}, err
	}
	return f(nil), nil
}

var errList = errors.New("a list of values can only follow %in%")

func (r Resolver) compile(n *node) (Func, error) {
	switch n.op {
	case "":
		return Constant(n.value), nil
	case variableOp:
		return r(n.name)
	case "%in%":
		return r.membership(n.args[0], n.args[1])
	case ":":
		return nil, errList
	}
	args, err := r.compileAll(n.args)
	if err != nil {
		return nil, err
	}
	switch n.op {
	case callOp:
		return call(n.name, args)
	case negateOp:
		return func(s []float64) Value { return Number(-args[0](s).Float()) }, nil
	case "!":
		return not(args[0]), nil
	case "&":
		return junction(args[0], args[1], Value.isFalse, Value.IsTrue, false), nil
	case "|":
		return junction(args[0], args[1], Value.IsTrue, Value.isFalse, true), nil
	default:
		return binary(n.op, args[0], args[1]), nil
	}
}

func (r Resolver) compileAll(nodes []*node) ([]Func, error) {
	funcs := make([]Func, len(nodes))
	for i, n := range nodes {
		var err error
		if funcs[i], err = r.compile(n); err != nil {
			return nil, err
		}
	}
	return funcs, nil
}

func not(f Func) Func {
	return func(s []float64) Value {
		if v := f(s); v.IsTrue() || v.isFalse() {
			return truth(v.isFalse())
		}
		return Value{}
	}
}

// junction is & or |: one deciding side gives the outcome, even if the other is NA.
func junction(left, right Func, decides, yields func(Value) bool, outcome bool) Func {
	return func(s []float64) Value {
		a := left(s)
		if decides(a) {
			return truth(outcome)
		}
		switch b := right(s); {
		case decides(b):
			return truth(outcome)
		case yields(a) && yields(b):
			return truth(!outcome)
		default:
			return Value{}
		}
	}
}

var comparisons = map[string][3]bool{ // the outcome for less, equal and greater
	"==": {false, true, false}, "!=": {true, false, true},
	"<": {true, false, false}, "<=": {true, true, false},
	">": {false, false, true}, ">=": {false, true, true},
}

var arithmetic = map[string]func(a, b float64) float64{
	"+":   func(a, b float64) float64 { return a + b },
	"-":   func(a, b float64) float64 { return a - b },
	"*":   func(a, b float64) float64 { return a * b },
	"/":   func(a, b float64) float64 { return a / b },
	"^":   math.Pow,
	"%%":  func(a, b float64) float64 { return a - float64(math.Floor(a/b)*b) },
	"%/%": func(a, b float64) float64 { return math.Floor(a / b) },
}

func binary(op string, left, right Func) Func {
	if apply, ok := arithmetic[op]; ok {
		return func(s []float64) Value { return Number(apply(left(s).Float(), right(s).Float())) }
	}
	outcomes := comparisons[op]
	return func(s []float64) Value {
		a, b := left(s), right(s)
		if a.IsNA() || b.IsNA() {
			return Value{}
		}
		return truth(outcomes[order(a, b)+1])
	}
}

// membership is never NA: a missing value is simply not in the list.
func (r Resolver) membership(item, list *node) (Func, error) {
	value, err := r.compile(item)
	if err != nil {
		return nil, err
	}
	contains, err := r.list(list)
	if err != nil {
		return nil, err
	}
	return func(s []float64) Value { return truth(contains(s, value(s))) }, nil
}

type containsFunc func(state []float64, v Value) bool

func (r Resolver) list(n *node) (containsFunc, error) {
	switch {
	case n.op == ":":
		return r.sequence(n)
	case n.op == callOp && n.name == "c":
		return r.union(n.args)
	}
	member, err := r.compile(n)
	return func(s []float64, v Value) bool {
		m := member(s)
		return m.IsNA() == v.IsNA() && (v.IsNA() || order(v, m) == 0)
	}, err
}

func (r Resolver) union(nodes []*node) (containsFunc, error) {
	parts := make([]containsFunc, len(nodes))
	for i, n := range nodes {
		var err error
		if parts[i], err = r.list(n); err != nil {
			return nil, err
		}
	}
	return func(s []float64, v Value) bool {
		for _, contains := range parts {
			if contains(s, v) {
				return true
			}
		}
		return false
	}, nil
}

// sequence tests against from:to without building it.
func (r Resolver) sequence(n *node) (containsFunc, error) {
	ends, err := r.compileAll(n.args)
	return func(s []float64, v Value) bool {
		from, to, x := ends[0](s).Float(), ends[1](s).Float(), v.Float()
		inside := min(from, to) <= x && x <= max(from, to) && x-from == math.Trunc(x-from)
		return inside && order(v, Number(x)) == 0
	}, err
}

func call(name string, args []Func) (Func, error) {
	if name == "c" {
		if len(args) != 1 {
			return nil, errList
		}
		return args[0], nil
	}
	f := functions[name]
	if len(args) < f.least || len(args) > f.most {
		return nil, fmt.Errorf("%s() cannot take %d arguments", name, len(args))
	}
	return f.build(args), nil
}
