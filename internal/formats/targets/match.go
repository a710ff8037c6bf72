package targets

import (
	"errors"
	"slices"
	"strings"

	"github.com/matscale/matscale/internal/formats/message"
	"github.com/matscale/matscale/internal/formats/naming"
	"github.com/matscale/matscale/internal/formats/numeral"
	"github.com/matscale/matscale/internal/formats/reading"
)

func match(job *reading.Job, given targets, n int, labels []string) ([]float64, error) {
	last := len(given.labels) - 1
	if last == n && naming.IsTotal(given.labels[last]) && !slices.Contains(labels, given.labels[last]) {
		job.Notef("left out the line %s", message.Quote(given.labels[last]))
		given = targets{given.values[:n], given.labels[:n]}
	}
	if given.labels != nil && labels != nil {
		return given.byLabel(labels)
	}
	if len(given.values) != n {
		return nil, message.Errorf("found %s, but the matrix needs %d",
			message.Count(len(given.values), "target", "targets"), n)
	}
	if given.labels == nil {
		return given.values, nil
	}
	if values, ok := given.byPosition(); ok {
		return values, nil
	}
	job.Notef("the matrix has no labels on this side, so the targets were taken in order")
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
		i, ok := numeral.ParseDigits([]byte(label))
		i -= base
		if !ok || i < 0 || i >= len(values) || seen[i] {
			return nil, false
		}
		values[i] = t.values[k]
		seen[i] = true
	}
	return values, true
}

func (t targets) byLabel(labels []string) ([]float64, error) {
	have, want := naming.Keys(t.labels, naming.Key), naming.Keys(labels, naming.Key)
	if slices.Equal(have, want) {
		return t.values, nil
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
