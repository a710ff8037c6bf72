package targets

import (
	"cmp"
	"errors"
	"iter"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

// matched is a target for each line.
type matched struct {
	values []float64
	fit    reading.Fit
	notes  []message.Text
}

func (t targets) matched(values []float64, fit reading.Fit) matched {
	return matched{values, fit, t.Notes}
}

func (t *targets) notef(format string, args ...any) {
	t.Notes = append(slices.Clip(t.Notes), message.Textf(format, args...))
}

func (t targets) match(lines reading.Lines) (matched, error) {
	if t.Err != nil {
		return matched{}, t.Err
	}
	if t.Labels == nil || lines.Labels == nil {
		return t.inOrder(lines)
	}
	var first error
	for labels := range spellings(lines.Labels) {
		kept := t.withoutExtras(labels)
		values, err := kept.byLabel(labels)
		if err == nil {
			return kept.matched(values, reading.ByLabel), nil
		}
		first = cmp.Or(first, err)
	}
	values, numbered := t.byPosition()
	if numbered && len(values) == lines.N && slices.CompareFunc(values, t.Values, cmp.Compare) == 0 &&
		!slices.ContainsFunc(lines.Labels, isDigits) {
		t.notef("the targets have numbers in place of the matrix's labels, so they were taken in order")
		return t.matched(values, reading.ByCount), nil
	}
	return matched{}, first
}

func isDigits(label string) bool {
	_, ok := numeral.ParseDigits([]byte(label))
	return ok
}

// spellings yields the labels, and then each part of those that were joined: targets may go by the code or the name.
func spellings(labels []string) iter.Seq[[]string] {
	return func(yield func([]string) bool) {
		const most = 8
		if !yield(labels) {
			return
		}
		for k := range min(strings.Count(labels[0], naming.Joint)+1, most) {
			part := naming.Keys(labels, func(label string) string {
				parts := strings.Split(label, naming.Joint)
				return parts[min(k, len(parts)-1)]
			})
			if part[0] != labels[0] && naming.Repeated(part) == nil && !yield(part) {
				return
			}
		}
	}
}

// withoutExtras leaves out totals, and classes with a target of 0, that the matrix does not have.
func (t targets) withoutExtras(labels []string) targets {
	if len(t.Labels) <= len(labels) {
		return t
	}
	key := func(label string) string { return strings.ToLower(naming.Key(label)) }
	present := make(map[string]bool, len(labels))
	for _, label := range labels {
		present[key(label)] = true
	}
	return t.without(func(k int) bool {
		return !present[key(t.Labels[k])] && (t.Values[k] == 0 || naming.IsTotal(t.Labels[k]))
	})
}

func (t targets) without(isExtra func(k int) bool) targets {
	kept := targets{Notes: t.Notes}
	var extras []string
	for k, label := range t.Labels {
		if isExtra(k) {
			extras = append(extras, label)
		} else {
			kept.Values = append(kept.Values, t.Values[k])
			kept.Labels = append(kept.Labels, label)
		}
	}
	if extras != nil {
		kept.notef("left out %s, for which the matrix has no line", message.QuoteList(extras))
	}
	return kept
}

// inOrder serves where one side has no labels. Zeros at the end may add empty lines to a list of indices.
func (t targets) inOrder(lines reading.Lines) (matched, error) {
	if len(t.Labels) == lines.N+1 && naming.IsTotal(t.Labels[lines.N]) {
		t = t.without(func(k int) bool { return k == lines.N })
	}
	values, fit := t.Values, reading.ByCount
	if placed, ok := t.byPosition(); ok {
		values, fit = placed, reading.ByPosition
	} else if t.Labels != nil {
		t.notef("the matrix has no labels on this side, so the targets were taken in order")
	}
	if isShuffled(lines.Labels) {
		t.notef("the targets were taken in the matrix's order, which is %s", message.QuoteList(lines.Labels))
	}
	if len(values) == lines.N || lines.Open && len(values) > lines.N && slices.Max(values[lines.N:]) == 0 {
		return t.matched(values, fit), nil
	}
	return matched{}, message.Errorf("found %s, but the matrix needs %d",
		message.Count(len(values), "target", "targets"), lines.N)
}

// isShuffled holds for numbers that do not rise. Targets without labels may not expect that.
func isShuffled(labels []string) bool {
	var numbers []int
	for _, label := range labels {
		n, ok := numeral.ParseDigits([]byte(label))
		if !ok {
			return false
		}
		numbers = append(numbers, n)
	}
	return !slices.IsSorted(numbers)
}

// byPosition serves when the labels are 1 to n, or 0 to n-1, in any order.
func (t targets) byPosition() ([]float64, bool) {
	if t.Labels == nil {
		return nil, false
	}
	base := 1
	if slices.Contains(t.Labels, "0") {
		base = 0
	}
	values, seen := make([]float64, len(t.Values)), make([]bool, len(t.Values))
	for k, label := range t.Labels {
		i, ok := numeral.ParseDigits([]byte(label))
		i -= base
		if !ok || i < 0 || i >= len(values) || seen[i] {
			return nil, false
		}
		values[i] = t.Values[k]
		seen[i] = true
	}
	return values, true
}

func (t targets) byLabel(labels []string) ([]float64, error) {
	have, want := naming.Keys(t.Labels, naming.Key), naming.Keys(labels, naming.Key)
	if slices.Equal(have, want) {
		return t.Values, nil
	}
	if names := naming.Repeated(have); names != nil {
		return nil, message.Errorf("more than one target is labelled %s", message.QuoteList(names))
	}
	if names := naming.Repeated(want); names != nil {
		return nil, message.Errorf("the matrix repeats the label %s, so give the targets in its order, without labels",
			message.QuoteList(names))
	}
	lowerHave, lowerWant := naming.Keys(have, strings.ToLower), naming.Keys(want, strings.ToLower)
	if naming.Repeated(lowerHave) == nil && naming.Repeated(lowerWant) == nil {
		have, want = lowerHave, lowerWant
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
			values[i] = t.Values[k]
			delete(unused, key)
		} else {
			missing = append(missing, labels[i])
		}
	}
	for k, key := range have {
		if _, ok := unused[key]; ok {
			unknown = append(unknown, t.Labels[k])
		}
	}
	if unknown != nil {
		faults = append(faults, "the matrix has no label "+message.QuoteList(unknown)+" on this side")
	}
	if missing != nil {
		faults = append(faults, "there is no target for "+message.QuoteList(missing))
	}
	if faults != nil {
		return nil, errors.New(strings.Join(faults, "; "))
	}
	return values, nil
}
