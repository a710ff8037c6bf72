// Package study measures how the solvers' cost grows, fits a law to it, and
// sets that beside the paper's bound.
package study

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/words"
)

// Question says what a study varies, what it counts, and for whom.
type Question struct {
	Vary     Variable
	Count    Count
	Entrants []Entrant // nil for the usual ones
	Values   []float64 // nil for the usual ones
}

// Variable is what changes from point to point.
type Variable uint8

// The variables.
const (
	Eps Variable = iota
	Size
	Rho
	K
	Radius
	Variables // their number
)

// VariableNames are the names that ParseVariable takes.
var VariableNames = []string{"eps", "size", "rho", "k", "radius"}

func (v Variable) String() string { return VariableNames[v] }

// Symbol is the variable's letter in the paper.
func (v Variable) Symbol() string { return [...]string{"ε", "n", "ρ", "K", "R"}[v] }

// ParseVariable also takes the paper's letters, and the flag's name for K.
func ParseVariable(name string) (Variable, error) {
	for v := range Variables {
		if strings.EqualFold(name, v.Symbol()) || v == K && name == "mwu-k" {
			return v, nil
		}
	}
	return choose[Variable](name, VariableNames)
}

// Count is a measure of cost.
type Count uint8

// The counts.
const (
	Passes Count = iota
	Rounds
	Iterations
	Seconds
	Counts // their number
)

// CountNames are the names that ParseCount takes.
var CountNames = []string{"passes", "rounds", "iterations", "seconds"}

func (c Count) String() string { return CountNames[c] }

// ParseCount is the inverse of String.
func ParseCount(name string) (Count, error) { return choose[Count](name, CountNames) }

func choose[T ~uint8](name string, names []string) (T, error) {
	if k := slices.Index(names, strings.ToLower(name)); k >= 0 {
		return T(k), nil
	}
	return 0, fmt.Errorf("choose from %s", strings.Join(names, ", "))
}

// Entrant is a solver, or a variant of Scaling3.
type Entrant struct {
	Algorithm engine.Algorithm
	Variant   Variant
}

// Variant is a way to run Scaling3.
type Variant uint8

// The variants.
const (
	Plain         Variant = iota
	AfterScaling2         // warm-started by Scaling2, as the paper's headline is
	Unbranched            // with ρ = 2√n, which no step reaches, so MWUfull never truncates, cuts or recurses
)

// VariantNames follow "scaling3/".
var VariantNames = []string{"", "scaling2", "unbranched"}

func (e Entrant) String() string {
	if e.Variant == Plain {
		return e.Algorithm.String()
	}
	return e.Algorithm.String() + "/" + VariantNames[e.Variant]
}

func (e Entrant) fromPaper() bool {
	return slices.Contains([]engine.Algorithm{engine.Scaling0, engine.Scaling1, engine.Scaling2, engine.Scaling3},
		e.Algorithm)
}

func isListSeparator(r rune) bool { return r == ',' || r == ' ' || r == ':' }

// ParseEntrants reads a list of solvers, among which may be scaling3/scaling2 and scaling3/unbranched.
func ParseEntrants(text string) (entrants []Entrant, err error) {
	for name := range strings.FieldsFuncSeq(text, isListSeparator) {
		algorithm, variant, _ := strings.Cut(name, "/")
		var e Entrant
		if e.Algorithm, err = engine.ParseAlgorithm(algorithm); err != nil {
			return nil, err
		}
		e.Variant, err = choose[Variant](variant, VariantNames)
		if err != nil || e.Variant != Plain && e.Algorithm != engine.Scaling3 {
			return nil, fmt.Errorf("unknown variant %q; there are scaling3/scaling2 and scaling3/unbranched", name)
		}
		if !slices.Contains(entrants, e) {
			entrants = append(entrants, e)
		}
	}
	return entrants, nil
}

// ParseValues reads a list of positive numbers.
func ParseValues(text string) (values []float64, err error) {
	const most = 50
	for number := range strings.FieldsFuncSeq(text, isListSeparator) {
		v, err := words.ParsePositive(number)
		if err != nil {
			return nil, fmt.Errorf("%q: %w", number, err)
		}
		values = append(values, v)
	}
	if len(values) > most {
		return nil, fmt.Errorf("a study takes at most %d values", most)
	}
	return values, nil
}

// String writes what ParseQuestion reads.
func (q Question) String() string {
	text := fmt.Sprintf("vary=%v,count=%v", q.Vary, q.Count)
	var names, values []string
	for _, e := range q.Entrants {
		names = append(names, e.String())
	}
	for _, v := range q.Values {
		values = append(values, strconv.FormatFloat(v, 'g', -1, 64))
	}
	if names != nil {
		text += ",algo=" + strings.Join(names, ":")
	}
	if values != nil {
		text += ",values=" + strings.Join(values, ":")
	}
	return text
}

// ParseQuestion reads any of vary=NAME, count=NAME, algo=A:B and values=X:Y, joined by commas.
func ParseQuestion(text string) (q Question, err error) {
	for part := range strings.SplitSeq(text, ",") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(part), "="); name {
		case "vary":
			q.Vary, err = ParseVariable(value)
		case "count":
			q.Count, err = ParseCount(value)
		case "algo":
			q.Entrants, err = ParseEntrants(value)
		case "values":
			q.Values, err = ParseValues(value)
		default:
			err = fmt.Errorf("write any of %s, joined by commas",
				"vary=size, count=rounds, algo=ras:newton and values=16:32")
		}
		if err != nil {
			return Question{}, fmt.Errorf("%q: %w", part, err)
		}
	}
	return q, nil
}
