package stepper

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/matscale/matscale/engine"
)

// Breakpoint is a parsed expression. The zero value never stops.
type Breakpoint struct {
	text  string
	terms []term
}

// term is a test of one mark. A momentary one is about a single event; the
// others are states, which last.
type term struct {
	holds     func(m *Mark, step int) bool
	momentary bool
}

// ParseBreakpoint reads one or more of these, joined by "&&":
//
//	truncate, cut, recurse, …    a kind of event
//	warm-start, mwu-basic, …     a phase
//	error<1e-4, maxweight>8, …   error, objective, maxweight, norm, passes,
//	                             iteration or step, with < <= = >= or >
//	rising                       a move that raised f
//	stall                        50 moves that changed the error by under 1%,
//	                             unless a feasible problem's factors are travelling
//	lemma-fails                  a lemma check failed (needs Options.Checks)
func ParseBreakpoint(text string) (Breakpoint, error) {
	b := Breakpoint{text: strings.TrimSpace(text)}
	for part := range strings.SplitSeq(strings.ToLower(text), "&&") {
		t, err := parseTerm(strings.TrimSpace(part))
		if err != nil {
			return Breakpoint{}, fmt.Errorf("breakpoint %q: %w", b.text, err)
		}
		b.terms = append(b.terms, t)
	}
	return b, nil
}

func (b Breakpoint) String() string { return b.text }

// Hit is the breakpoint's Condition. A phase or threshold stops only where it
// becomes true, so that going on does not stop again at once.
func (b Breakpoint) Hit(h History, step int) bool {
	holds := func(step int) bool {
		m := h.mark(step)
		return !slices.ContainsFunc(b.terms, func(t term) bool { return !t.holds(m, step) })
	}
	if len(b.terms) == 0 || !holds(step) {
		return false
	}
	return step == 0 || slices.ContainsFunc(b.terms, func(t term) bool { return t.momentary }) || !holds(step-1)
}

var namedTerms = map[string]term{
	"rising":      {func(m *Mark, _ int) bool { return m.rose }, true},
	"stall":       {func(m *Mark, _ int) bool { return m.stalled }, false},
	"lemma-fails": {func(m *Mark, _ int) bool { return m.failed }, true},
}

// aliases are the words that the screen uses.
var aliases = map[string]string{
	"truncation": "truncate", "mwubasic": "mwu-basic", "mwufull": "mwu-full", "warm start": "warm-start",
	"iter": "iteration", "f": "objective", "rise": "rising", "lemma": "lemma-fails",
}

var quantities = map[string]func(m *Mark, step int) float64{
	"error":     func(m *Mark, _ int) float64 { return m.Error },
	"objective": func(m *Mark, _ int) float64 { return m.Objective },
	"norm":      func(m *Mark, _ int) float64 { return float64(m.Norm) },
	"passes":    func(m *Mark, _ int) float64 { return float64(m.Passes) },
	"iteration": func(m *Mark, _ int) float64 { return float64(m.Iteration) },
	"step":      func(_ *Mark, step int) float64 { return float64(step) },
	"maxweight": func(m *Mark, _ int) float64 {
		if m.MaxWeight == 0 {
			return math.NaN() // outside MWU no comparison holds
		}
		return float64(m.MaxWeight)
	},
}

var comparisons = map[string]func(a, b float64) bool{
	"<":  func(a, b float64) bool { return a < b },
	"<=": func(a, b float64) bool { return a <= b },
	"=":  func(a, b float64) bool { return a == b },
	"==": func(a, b float64) bool { return a == b },
	">=": func(a, b float64) bool { return a >= b },
	">":  func(a, b float64) bool { return a > b },
}

var termPattern = regexp.MustCompile(`(?s)^([^<>=!]*?)\s*(?:([<>=!]+)\s*(.*))?$`)

func parseTerm(text string) (term, error) {
	parts := termPattern.FindStringSubmatch(text)
	name, operator, operand := parts[1], parts[2], parts[3]
	if alias, ok := aliases[name]; ok {
		name = alias
	}
	if quantity, ok := quantities[name]; ok {
		return parseComparison(name, quantity, operator, operand)
	}
	t, known := namedTerms[name]
	if kind, err := engine.ParseKind(name); err == nil {
		t = term{holds: func(m *Mark, _ int) bool { return m.Kind == kind }, momentary: true}
		known = true
	}
	if phase, err := engine.ParsePhase(name); err == nil {
		t = term{holds: func(m *Mark, _ int) bool { return m.Phase == phase }}
		known = true
	}
	switch {
	case name == "":
		return term{}, errors.New("a name is missing; try truncate or error<1e-4")
	case !known:
		return term{}, fmt.Errorf("unknown name %q; %s", name, suggest(name))
	case operator != "":
		return term{}, fmt.Errorf("%s is not a number to compare; write it alone", name)
	}
	return t, nil
}

func parseComparison(name string, quantity func(*Mark, int) float64, operator, operand string) (term, error) {
	compare, ok := comparisons[operator]
	if !ok {
		return term{}, fmt.Errorf("%s needs one of < <= = >= > and a number, as in %s>=2", name, name)
	}
	bound, err := strconv.ParseFloat(operand, 64)
	if err != nil || math.IsNaN(bound) {
		return term{}, fmt.Errorf("%q after %s%s is not a number", operand, name, operator)
	}
	return term{holds: func(m *Mark, step int) bool { return compare(quantity(m, step), bound) }}, nil
}

// suggest names the known word that shares the most pairs of letters with name.
func suggest(name string) string {
	words := slices.Concat(
		[]string{"error", "objective", "maxweight", "norm", "passes", "iteration", "step"},
		[]string{"rising", "stall", "lemma-fails"},
		names(engine.ParseKind),
		names(engine.ParsePhase),
	)
	best, bestScore := "", 0.45
	for _, word := range words {
		shared := 0
		for k := range len(name) - 1 {
			if strings.Contains(word, name[k:k+2]) {
				shared++
			}
		}
		if score := float64(shared) / float64(max(len(name), len(word))-1); score > bestScore {
			best, bestScore = word, score
		}
	}
	if best != "" {
		return "did you mean " + best + "?"
	}
	return "try an event (truncate, cut, recurse), a phase (mwu-basic), rising, stall, lemma-fails, or error<1e-4"
}

// names lists the names of an enumeration, which ends where they stop parsing.
func names[T interface {
	~uint8
	fmt.Stringer
}](parse func(string) (T, error)) (list []string) {
	for value := T(0); ; value++ {
		if _, err := parse(value.String()); err != nil {
			return list
		}
		list = append(list, value.String())
	}
}
