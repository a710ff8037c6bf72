package formula

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

var sample = [][]Value{
	{number(2), number(3), number(0.5)},
	{number(7), {Kind: Text, Text: "North"}, boolean(true)},
	{failure("#N/A")},
}

func sampleCells(ref Reference, visit func(Value)) error {
	for i, row := range sample {
		for j, v := range row {
			if i >= ref.Top && i < ref.Bottom && j >= ref.Left && j < ref.Right {
				visit(v)
			}
		}
	}
	return nil
}

func TestValues(t *testing.T) {
	for text, want := range map[string]string{
		"-2^2": "4", "2^3^2": "64", "2^-1": "0.5", "1+2*3": "7", "8/2/2": "2", "50%*a1": "1", "1e-3 + .5": "0.501",
		"0.1+0.2-0.3": "0", "0.1+0.2=0.3": "TRUE", "1<>1": "FALSE", "2>=3": "FALSE", `B2="north"`: "TRUE",
		`1="1"`: "FALSE", `Z9=""`: "TRUE", "Z9": "0", "--C2": "1", `"a""b"&1+1&Z9`: `a"b2`, `"3"*2`: "6",
		"SUM(A1:C2)": "12.5", "SUM(1:1,TRUE)": "6.5", "MIN(C:B)": "0.5", "MAX(Z:Z)": "0", "AVERAGE(A2:C2,1)": "4",
		"ROUND(1.005,2)": "1.01", "ROUND(-250,-2)": "-300", "LOG10(1000)": "3", "IF(Z9,1/0,2)": "2", "IF(0,1)": "FALSE",
		"IFERROR(A3,9)": "9", `CONCATENATE(B2," ",A1)`: "North 2",
		"SUM(A:A)": "#N/A", "1/Z9": "#DIV/0!", "LN(0)": "#NUM!", "0^0": "#NUM!", "AVERAGE(Z:Z)": "#DIV/0!",
		"#REF!+1": "#REF!",
	} {
		if v, err := (Formula{Text: text}).Compute(sampleCells); err != nil || textOf(v) != want {
			t.Errorf("%s is %s (%v), want %s", text, textOf(v), err, want)
		}
	}
}

func TestDoubtfulFormulasAreRefused(t *testing.T) {
	for _, text := range []string{
		"", "1+", "(1", "A1 B1", "rate*2", "A1B", "XFE1", "[1]S!A1", "S1:S3!A1", "T[x]", "{1,2}", "SUM(A1:B1*2)",
		"A1:B1", `"1,5"*2`, `B2<"S"`, "IF(1,,2)", "SUM()", "ABS(1,2)", "1e999", "IFERROR(RAND(),0)", "IFERROR(B2*2,0)",
		strings.Repeat("(", 100) + "1" + strings.Repeat(")", 100),
	} {
		if v, err := (Formula{Text: text}).Compute(sampleCells); err == nil {
			t.Errorf("%s gave %v", text, v)
		}
	}
}

// randomFormula builds a formula and its value together. Each is positive, so none is an error or cancels.
func randomFormula(random *rand.Rand, depth int) (text string, value float64) {
	type term struct {
		text  string
		value float64
	}
	if depth == 0 {
		leaves := []term{{"A1", 2}, {"$B$1", 3}, {"1.25", 1.25}, {"SUM(A1:C1)", 5.5}, {"AVERAGE(A1:A2)", 4.5}}
		leaf := leaves[random.IntN(len(leaves))]
		return leaf.text, leaf.value
	}
	a, x := randomFormula(random, depth-1)
	b, y := randomFormula(random, random.IntN(depth))
	shapes := []term{
		{"%s+%s", x + y},
		{"(%s)/(%s)*2", x / y * 2},
		{"(%s+%s)^2", (x + y) * (x + y)},
		{"MAX(%s,%s)", max(x, y)},
		{"IF(A1<B1,%s,%s)", x},
		{"SQRT(%s)*ABS(-(%s))", math.Sqrt(x) * y},
		{"EXP(-1/(1+%s))+%s", math.Exp(-1/(1+x)) + y},
	}
	shape := shapes[random.IntN(len(shapes))]
	return fmt.Sprintf(shape.text, a, b), shape.value
}

func TestNestedFormulas(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		text, want := randomFormula(random, 3)
		got, err := Formula{Text: text}.Compute(sampleCells)
		if err != nil || math.Abs(got.Number-want) > 1e-13*want {
			t.Errorf("%s is %v (%v), want %v", text, got.Number, err, want)
		}
	}
}
