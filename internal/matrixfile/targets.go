package matrixfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/words"
)

// targets are values as given, before they are matched to a matrix's lines.
type targets struct {
	values []float64
	labels []string // nil when there are none
}

// ReadTargets reads the n targets of one side from a file, or from a list such
// as "3,1" or "North=3,South=1". labels are that side's, or nil. Of the
// options only Decimal and Encoding apply: the others describe the matrix.
func ReadTargets(ctx context.Context, spec string, n int, labels []string, o Options) (values []float64, notes []string, err error) {
	r, err := newReader(ctx, Options{Decimal: o.Decimal, Encoding: o.Encoding})
	if err != nil {
		return nil, nil, err
	}
	var given targets
	name := spec
	if isPath(spec) {
		given, err = r.targetsFromFile(spec, n, labels)
	} else {
		name = "the list " + quote(spec)
		given, err = parseTargetList(spec)
	}
	if err == nil {
		values, err = r.match(given, n, labels)
	}
	if err = cmp.Or(ctx.Err(), err); err != nil {
		return nil, nil, inFile(name, err)
	}
	for _, note := range r.notes {
		notes = append(notes, words.Printable(name)+": "+note)
	}
	return values, notes, nil
}

var fileName = regexp.MustCompile(`^[^=]*([/\\][^=]*\pL[^=]*|\.[A-Za-z][A-Za-z0-9]*[A-Za-z])$|^\pL[^=,; ]*$`)

// isPath also holds for a name that is meant as a file, so that the error says it is missing.
func isPath(spec string) bool {
	_, err := os.Stat(spec)
	return err == nil || fileName.MatchString(spec) && !readBothWays(spec).isNumber()
}

// parseTargetList splits at semicolons if there are any, which frees the comma for decimals and labels.
func parseTargetList(spec string) (t targets, err error) {
	items := strings.Split(spec, ",")
	if strings.Contains(spec, ";") {
		items = strings.Split(spec, ";")
	} else if !strings.ContainsAny(spec, ",=") && strings.TrimSpace(spec) != "" {
		items = strings.Fields(spec)
	}
	for _, item := range items {
		at := strings.LastIndexByte(item, '=')
		if at >= 0 {
			t.labels = append(t.labels, strings.TrimSpace(item[:at]))
		}
		word := strings.TrimSpace(item[at+1:])
		v, err := parseFloat([]byte(strings.Replace(word, ",", ".", 1)))
		if err != nil {
			return t, badOption(quote(word) + " " + err.Error() + "; give a file, or a list such as 3,1 or North=3,South=1")
		}
		if err := checkTarget(complex(v, 0)); err != nil {
			return t, badOption(err.Error())
		}
		t.values = append(t.values, v)
	}
	if t.labels != nil && len(t.labels) != len(t.values) {
		return t, badOption("some values have a label and some do not")
	}
	return t, nil
}

func checkTarget(v complex128) error {
	if imag(v) != 0 || !(real(v) >= 0) || math.IsInf(real(v), 0) {
		return fmt.Errorf("a target must be real, finite and not negative, unlike %s", appendValue(nil, v))
	}
	return nil
}

func (r *reader) match(given targets, n int, labels []string) ([]float64, error) {
	if last := len(given.labels) - 1; last == n && isTotal(given.labels[last]) && !slices.Contains(labels, given.labels[last]) {
		r.notes.add("left out the line " + quote(given.labels[last]))
		given = targets{given.values[:n], given.labels[:n]}
	}
	if given.labels != nil && labels != nil {
		return given.byLabel(labels)
	}
	if len(given.values) != n {
		return nil, fmt.Errorf("found %s, but the matrix needs %d", count(len(given.values), "target"), n)
	}
	if given.labels == nil {
		return given.values, nil
	}
	if values, ok := given.byPosition(); ok {
		return values, nil
	}
	r.notes.add("the matrix has no labels on this side, so the targets were taken in order")
	return given.values, nil
}

// byPosition serves when the labels are 1 to n, or 0 to n-1, in any order.
func (t targets) byPosition() ([]float64, bool) {
	base := 1
	if slices.Contains(t.labels, "0") {
		base = 0
	}
	values, seen := make([]float64, len(t.values)), make([]bool, len(t.values))
	for k, label := range t.labels {
		i, ok := parseDigits([]byte(label))
		if i -= base; !ok || i < 0 || i >= len(values) || seen[i] {
			return nil, false
		}
		values[i], seen[i] = t.values[k], true
	}
	return values, true
}

func (t targets) byLabel(labels []string) ([]float64, error) {
	have, want := keys(t.labels, labelKey), keys(labels, labelKey)
	if slices.Equal(have, want) {
		return t.values, nil
	}
	if names := repeated(have); names != nil {
		return nil, errors.New("more than one target is labelled " + quoteList(names))
	}
	if names := repeated(want); names != nil {
		return nil, errors.New("the matrix repeats the label " + quoteList(names) + ", so give the targets in its order, without labels")
	}
	if h, w := keys(have, strings.ToLower), keys(want, strings.ToLower); repeated(h) == nil && repeated(w) == nil {
		have, want = h, w
	}
	return t.arrange(have, want, labels)
}

func (t targets) arrange(have, want, labels []string) ([]float64, error) {
	unused := make(map[string]int, len(have))
	for k, key := range have {
		unused[key] = k
	}
	values := make([]float64, len(want))
	var missing, unknown, faults []string
	for i, key := range want {
		if k, ok := unused[key]; ok {
			values[i] = t.values[k]
			delete(unused, key)
		} else {
			missing = append(missing, labels[i])
		}
	}
	for k, key := range have {
		if _, ok := unused[key]; ok {
			unknown = append(unknown, t.labels[k])
		}
	}
	if unknown != nil {
		faults = append(faults, "the matrix has no label "+quoteList(unknown)+" on this side")
	}
	if missing != nil {
		faults = append(faults, "there is no target for "+quoteList(missing))
	}
	if faults != nil {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	return values, nil
}

func keys(labels []string, key func(string) string) []string {
	out := make([]string, len(labels))
	for i, label := range labels {
		out[i] = key(label)
	}
	return out
}
