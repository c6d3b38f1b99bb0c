package rexpr

import "math"

type function struct {
	least, most int // arguments
	build       func(args []Func) Func
}

var functions = map[string]function{
	"is.na":        unary(func(v Value) Value { return truth(v.IsNA()) }),
	"isTRUE":       unary(func(v Value) Value { return truth(v.IsTrue()) }),
	"as.character": unary(asText),
	"as.numeric":   numeric(func(x float64) float64 { return x }),
	"as.double":    numeric(func(x float64) float64 { return x }),
	"as.integer":   numeric(math.Trunc),
	"trunc":        numeric(math.Trunc),
	"floor":        numeric(math.Floor),
	"ceiling":      numeric(math.Ceil),
	"ceil":         numeric(math.Ceil),
	"abs":          numeric(math.Abs),
	"sqrt":         numeric(math.Sqrt),
	"cbrt":         numeric(math.Cbrt),
	"exp":          numeric(math.Exp),
	"log":          numeric(math.Log),
	"log2":         numeric(math.Log2),
	"log10":        numeric(math.Log10),
	"sin":          numeric(math.Sin),
	"cos":          numeric(math.Cos),
	"tan":          numeric(math.Tan),
	"min":          fold(math.Min),
	"max":          fold(math.Max),
	"round":        {1, 2, round},
	"ifelse":       {3, 3, ifElse},
	"paste0":       join(""),
	"file.path":    join("/"),
}

// maxText keeps a chain of pastes from doubling without end.
const maxText = 1 << 16

func unary(f func(Value) Value) function {
	return function{1, 1, func(args []Func) Func {
		return func(s []float64) Value { return f(args[0](s)) }
	}}
}

func numeric(f func(float64) float64) function {
	return unary(func(v Value) Value { return Number(f(v.Float())) })
}

func asText(v Value) Value {
	if v.IsNA() {
		return v
	}
	return Text(v.String())
}

func fold(f func(a, b float64) float64) function {
	return function{1, math.MaxInt, func(args []Func) Func {
		return func(s []float64) Value {
			x := args[0](s).Float()
			for _, arg := range args[1:] {
				x = f(x, arg(s).Float())
			}
			return Number(x)
		}
	}}
}

func join(separator string) function {
	return function{1, math.MaxInt, func(args []Func) Func {
		return func(s []float64) Value {
			joined := args[0](s).String()
			for _, arg := range args[1:] {
				if joined += separator + arg(s).String(); len(joined) > maxText {
					return Value{}
				}
			}
			return Text(joined)
		}
	}}
}

func round(args []Func) Func {
	return func(s []float64) Value {
		scale := 1.0
		if len(args) == 2 {
			scale = math.Pow(10, args[1](s).Float())
		}
		return Number(math.RoundToEven(args[0](s).Float()*scale) / scale)
	}
}

func ifElse(args []Func) Func {
	return func(s []float64) Value {
		switch test := args[0](s); {
		case test.IsTrue():
			return args[1](s)
		case test.isFalse():
			return args[2](s)
		default:
			return Value{}
		}
	}
}
