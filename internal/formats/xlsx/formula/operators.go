package formula

import (
	"cmp"
	"math"
	"strconv"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
)

const maxText = 4 * 32767 // bytes in the longest text that a cell holds

func failure(name string) Value { return Value{Kind: Error, Text: name} }

func number(x float64) Value {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return failure("#NUM!")
	}
	if x == 0 {
		x = 0 // not minus zero
	}
	return Value{Kind: Number, Number: x}
}

func boolean(holds bool) Value {
	if holds {
		return Value{Kind: Boolean, Number: 1}
	}
	return Value{Kind: Boolean}
}

// numberOf takes text only if it is plain digits, as the locale decides what any other means.
func (p *parser) numberOf(v Value) float64 {
	if v.Kind != Text {
		return v.Number
	}
	n, ok := numeral.ParseDigits([]byte(v.Text))
	if !ok {
		p.refuse("it uses the text %s as a number", message.Quote(v.Text))
	}
	return float64(n)
}

func textOf(v Value) string {
	switch v.Kind {
	case Number:
		return strconv.FormatFloat(shown(v.Number), 'f', -1, 64)
	case Boolean:
		return strings.ToUpper(strconv.FormatBool(v.Number != 0))
	default:
		return v.Text
	}
}

func (p *parser) apply(operator string, a, b Value) Value {
	switch {
	case a.Kind == Error:
		return a
	case b.Kind == Error:
		return b
	case operator == "&":
		text := textOf(a) + textOf(b)
		if len(text) > maxText {
			p.refuse("its text is too long for a cell")
		}
		return Value{Kind: Text, Text: text}
	case strings.ContainsAny(operator, "<=>"):
		return p.compare(operator, a, b)
	}
	return arithmetic(operator, p.numberOf(a), p.numberOf(b))
}

func arithmetic(operator string, x, y float64) Value {
	switch {
	case operator == "+":
		return number(add(x, y))
	case operator == "-":
		return number(add(x, -y))
	case operator == "*":
		return number(x * y)
	case operator == "/" && y == 0:
		return failure("#DIV/0!")
	case operator == "/":
		return number(x / y)
	case x == 0 && y == 0:
		return failure("#NUM!")
	}
	return number(math.Pow(x, y))
}

// add makes 0.1+0.2-0.3 exactly 0, as spreadsheets do. Rounding must not become an entry of the matrix.
func add(x, y float64) float64 {
	if math.Abs(x+y) < 1e-15*math.Abs(x) {
		return 0
	}
	return x + y
}

func (p *parser) compare(operator string, a, b Value) Value {
	order := cmp.Compare(shown(a.Number), shown(b.Number))
	mixed := a.Kind != b.Kind && a.Kind != Empty && b.Kind != Empty
	if mixed || a.Kind == Text || b.Kind == Text {
		if operator != "=" && operator != "<>" {
			p.refuse("it compares the order of values that are not both numbers")
		}
		return boolean((!mixed && strings.EqualFold(a.Text, b.Text)) == (operator == "="))
	}
	return boolean(strings.Contains(operator, []string{"<", "=", ">"}[order+1]))
}
