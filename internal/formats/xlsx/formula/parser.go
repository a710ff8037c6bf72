package formula

import (
	"regexp"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/numeral"
)

// parser computes a formula as it reads it. It keeps the first refusal, and reads no further.
type parser struct {
	Formula
	rest  string
	cells Cells
	depth int
	err   error
}

// operand is a value, or a reference whose cells have not been looked at.
type operand struct {
	Value
	ref *Reference
}

const maxNesting = 64 // Excel's own limit for functions

// precedence lists the binary operators from the loosest. All group to the left.
var precedence = [][]string{{"<=", ">=", "<>", "<", ">", "="}, {"&"}, {"+", "-"}, {"*", "/"}, {"^"}}

var (
	numberToken   = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	textToken     = regexp.MustCompile(`^"([^"]|"")*"`)
	errorToken    = regexp.MustCompile(`^#(N/A|DIV/0!|VALUE!|REF!|NUM!|NULL!|NAME\?)`)
	functionToken = regexp.MustCompile(`^[A-Za-z_][\w.]*\(`)
	booleanToken  = regexp.MustCompile(`^(?i:true|false)\b`)
)

func (p *parser) refuse(format string, args ...any) {
	if p.err == nil {
		p.err = message.Errorf(format, args...)
	}
	p.rest = ""
}

func (p *parser) refuseRest() {
	if p.atEnd() {
		p.refuse("it ends too early")
	} else {
		p.refuse("%s is not understood", message.Quote(p.rest))
	}
}

func (p *parser) atEnd() bool {
	p.rest = strings.TrimLeft(p.rest, " \t\r\n")
	return p.rest == ""
}

// accept consumes the first of the signs that comes next, and returns it or "".
func (p *parser) accept(signs ...string) string {
	for _, sign := range signs {
		if !p.atEnd() && strings.HasPrefix(p.rest, sign) {
			p.rest = p.rest[len(sign):]
			return sign
		}
	}
	return ""
}

func (p *parser) expect(sign string) {
	if p.accept(sign) == "" {
		p.refuseRest()
	}
}

func (p *parser) take(token *regexp.Regexp) string {
	found := token.FindString(p.rest)
	p.rest = p.rest[len(found):]
	return found
}

func (p *parser) expression(level int) operand {
	if level == len(precedence) {
		return p.signed()
	}
	left := p.expression(level + 1)
	for {
		operator := p.accept(precedence[level]...)
		if operator == "" {
			return left
		}
		right := p.expression(level + 1)
		left = operand{Value: p.apply(operator, p.single(left), p.single(right))}
	}
}

// signed binds tighter than a power: -2^2 is 4.
func (p *parser) signed() operand {
	minuses := 0
	for sign := p.accept("+", "-"); sign != ""; sign = p.accept("+", "-") {
		minuses += strings.Count(sign, "-")
	}
	x := p.primary()
	for range minuses {
		x = operand{Value: p.apply("-", number(0), p.single(x))}
	}
	for p.accept("%") != "" {
		x = operand{Value: p.apply("/", p.single(x), number(100))}
	}
	return x
}

func (p *parser) primary() operand {
	p.depth++
	defer func() { p.depth-- }()
	if p.depth > maxNesting {
		p.refuse("it is nested more than %d deep", maxNesting)
	}
	if p.accept("(") != "" {
		x := p.expression(0)
		p.expect(")")
		return x
	}
	if name := p.take(functionToken); name != "" {
		return p.call(strings.TrimPrefix(strings.ToUpper(name[:len(name)-1]), "_XLFN."))
	}
	if ref := p.reference(); ref != nil {
		return operand{ref: ref}
	}
	return operand{Value: p.constant()}
}

func (p *parser) constant() Value {
	if word := p.take(numberToken); word != "" {
		x, err := numeral.ParseFloat([]byte(word))
		if err != nil {
			p.refuse("%s %w", message.Quote(word), err)
		}
		return number(x)
	}
	if word := p.take(textToken); word != "" {
		return Value{Kind: Text, Text: strings.ReplaceAll(word[1:len(word)-1], `""`, `"`)}
	}
	if word := p.take(errorToken); word != "" {
		return failure(word)
	}
	word := p.take(booleanToken)
	if word == "" {
		p.refuseRest()
	}
	return boolean(strings.EqualFold(word, "true"))
}

func (p *parser) call(name string) operand {
	f, known := functions[name]
	if !known {
		p.refuse("the function %s is not known here", message.Quote(name))
	}
	var args []operand
	if p.accept(")") == "" {
		for more := true; more; more = p.accept(",") != "" {
			args = append(args, p.expression(0))
		}
		p.expect(")")
	}
	if len(args) < f.least || len(args) > f.most {
		p.refuse("%s cannot take %s", name, message.Count(len(args), "argument", "arguments"))
	}
	if p.err != nil {
		return operand{}
	}
	return f.compute(p, args)
}

// each visits an operand's values.
func (p *parser) each(x operand, visit func(Value)) {
	switch {
	case p.err != nil:
	case x.ref == nil:
		visit(x.Value)
	default:
		if err := p.cells(*x.ref, visit); err != nil {
			p.err = err
			p.rest = ""
		}
	}
}

func (p *parser) single(x operand) (v Value) {
	if x.ref != nil && (x.ref.Bottom-x.ref.Top > 1 || x.ref.Right-x.ref.Left > 1) {
		p.refuse("it uses a block of cells as one value")
	}
	p.each(x, func(found Value) { v = found })
	return v
}
