package transcript

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"sync"
)

// Log is the steps of one run, in order. One goroutine adds to it while any others read.
// Its memory is bounded: the vectors go to a temporary file once they are many.
type Log struct {
	Name string // printable

	mu      sync.Mutex
	changed chan struct{} // closed at the next change
	heads   []head
	claims  []float64
	vectors vault
	ended   bool
	err     error
	notes   []string
}

// head is what is kept of a step beside its vectors and its claim.
type head struct {
	form             Form
	hasRows, claimed bool
}

// MaxSteps is the most that a log takes.
const MaxSteps = 4_000_000

// NewLog returns an empty log for a matrix of that shape. Call Close to release it.
func NewLog(name string, rows, cols int) *Log {
	return &Log{Name: name, changed: make(chan struct{}), vectors: vault{rows: rows, cols: cols}}
}

// Add copies a step, whose vectors must have the matrix's lengths.
func (l *Log) Add(st Step) error {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.heads) == MaxSteps {
		return fmt.Errorf("a run may have at most %d steps", MaxSteps)
	}
	if err := l.vectors.add(st.Rows, st.Cols); err != nil {
		return err
	}
	if !st.Claimed {
		st.Claim = math.NaN()
	}
	l.heads = append(l.heads, head{st.Form, st.Rows != nil, st.Claimed})
	l.claims = append(l.claims, st.Claim)
	l.announce()
	return nil
}

// Note records a guess about the run, as a printable sentence.
func (l *Log) Note(sentence string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.notes = append(l.notes, sentence)
}

// End says that no more will come, and why if that is a fault. The steps so far are kept.
func (l *Log) End(err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if !l.ended {
		l.ended = true
		l.err = err
		l.announce()
	}
}

func (l *Log) announce() {
	close(l.changed)
	l.changed = make(chan struct{})
}

// Close ends the log and removes its temporary file.
func (l *Log) Close() error {
	l.End(nil)
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.vectors.close()
}

// State is a log at one moment. It does not change.
type State struct {
	Steps  int
	Claims []float64 // NaN where a step has none
	Notes  []string
	Ended  bool
	Err    error // that ended it early
}

// State returns the log as it is now.
func (l *Log) State() State {
	state, _ := l.watch()
	return state
}

func (l *Log) watch() (State, <-chan struct{}) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return State{len(l.heads), slices.Clip(l.claims), slices.Clip(l.notes), l.ended, l.err}, l.changed
}

// Await returns once the log has at least that many steps, or has ended.
func (l *Log) Await(ctx context.Context, steps int) (State, error) {
	for {
		state, changed := l.watch()
		if state.Steps >= steps || state.Ended {
			return state, nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return state, ctx.Err()
		}
	}
}

// At returns a step, counted from 0. Its vectors are the caller's own.
func (l *Log) At(step int) (st Step, err error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if step < 0 || step >= len(l.heads) {
		return st, errors.New("the run has no such step")
	}
	h := l.heads[step]
	st = Step{Form: h.form, Claim: l.claims[step], Claimed: h.claimed}
	st.Rows, st.Cols, err = l.vectors.get(step)
	if !h.hasRows {
		st.Rows = nil
	}
	return st, err
}
