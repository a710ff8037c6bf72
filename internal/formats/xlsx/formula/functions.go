package formula

import (
	"cmp"
	"math"
)

// function takes from least to most arguments.
type function struct {
	least, most int
	compute     func(p *parser, args []operand) operand
}

const many = 255

// The list is stated in docs/input.md.
var functions = map[string]function{
	"SUM":     aggregate(add, result),
	"PRODUCT": aggregate(func(x, y float64) float64 { return x * y }, result),
	"MIN":     aggregate(math.Min, result),
	"MAX":     aggregate(math.Max, result),
	"AVERAGE": aggregate(add, func(sum float64, n int) Value { return arithmetic("/", sum, float64(n)) }),

	"ABS":   unary(math.Abs),
	"SQRT":  unary(math.Sqrt),
	"EXP":   unary(math.Exp),
	"LN":    unary(math.Log),
	"LOG10": unary(math.Log10),
	"POWER": binary(func(x, y float64) Value { return arithmetic("^", x, y) }),
	"ROUND": binary(round),

	"IF":          {2, 3, choose},
	"IFERROR":     {2, 2, rescue},
	"CONCATENATE": {1, many, join},
}

func result(x float64, _ int) Value { return number(x) }

// aggregate folds the numbers among its arguments. It passes over the text and booleans of cells.
func aggregate(fold func(x, y float64) float64, finish func(x float64, n int) Value) function {
	return function{1, many, func(p *parser, args []operand) operand {
		var failed Value
		total := 0.0
		n := 0
		for _, arg := range args {
			p.each(arg, func(v Value) {
				switch {
				case v.Kind == Error:
					failed = cmp.Or(failed, v)
				case v.Kind != Number && arg.ref != nil:
				case n == 0:
					total = p.numberOf(v)
					n++
				default:
					total = fold(total, p.numberOf(v))
					n++
				}
			})
		}
		return operand{Value: cmp.Or(failed, finish(total, n))}
	}}
}

// numeric is a function of n single numbers.
func numeric(n int, f func(x []float64) Value) function {
	return function{n, n, func(p *parser, args []operand) operand {
		x := make([]float64, n)
		for k, arg := range args {
			v := p.single(arg)
			if v.Kind == Error {
				return operand{Value: v}
			}
			x[k] = p.numberOf(v)
		}
		return operand{Value: f(x)}
	}}
}

func unary(f func(float64) float64) function {
	return numeric(1, func(x []float64) Value { return number(f(x[0])) })
}

func binary(f func(x, y float64) Value) function {
	return numeric(2, func(x []float64) Value { return f(x[0], x[1]) })
}

// round goes by the decimal digits, so that 1.005 rounds up.
func round(x, digits float64) Value {
	scale := math.Pow(10, math.Trunc(digits))
	return number(shown(math.Round(shown(x*scale)) / scale))
}

func choose(p *parser, args []operand) operand {
	condition := p.single(args[0])
	switch {
	case condition.Kind == Error:
		return operand{Value: condition}
	case condition.Kind == Text:
		p.refuse("it uses text as a condition")
	case condition.Number != 0:
		return args[1]
	case len(args) == 3:
		return args[2]
	}
	return operand{Value: boolean(false)}
}

func rescue(p *parser, args []operand) operand {
	v := p.single(args[0])
	if v.Kind == Error {
		v = p.single(args[1])
	}
	return operand{Value: v}
}

func join(p *parser, args []operand) operand {
	var text Value
	for _, arg := range args {
		text = p.apply("&", text, p.single(arg))
	}
	return operand{Value: text}
}
