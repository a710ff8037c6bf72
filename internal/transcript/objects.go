package transcript

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/formats/message"
)

// objects reads JSON objects, one after another or in an array.
func (r *reader) objects(sc *scanner) error {
	for sc.peek() != endOfInput {
		var err error
		if sc.peek() == '[' {
			err = r.array(sc)
		} else {
			err = r.object(sc)
		}
		if err != nil {
			return err
		}
	}
	if errors.Is(sc.err, io.EOF) {
		return nil
	}
	return message.AtLine(sc.line, sc.err)
}

func (r *reader) array(sc *scanner) error {
	sc.next()
	if c := sc.peek(); c != '{' && c != ']' && c != endOfInput { // such as R's "[1] 0.5"
		return message.AtLine(sc.line, sc.unexpected(`after [ `+aStep))
	}
	var inStep error
	err := sc.list(']', func() error {
		inStep = r.object(sc)
		return inStep
	})
	if err != nil && inStep == nil {
		return message.AtLine(sc.line, err)
	}
	r.whole.Store(true)
	return err
}

const aStep = `a step such as {"u": [...], "v": [...]}`

// object reads one step. Its errors name the line where it begins, since one that is cut short fails on the next.
func (r *reader) object(sc *scanner) error {
	r.text.renew()
	if !sc.take('{') {
		return message.AtLine(sc.line, sc.unexpected(aStep))
	}
	first := sc.line
	found := fields{}
	err := sc.members(func(key string) error {
		keep := 0
		if isKnown(key) {
			keep = max(r.rows, r.cols)
		}
		v, err := sc.vector(keep)
		if key == "kind" && found["phase"] != nil && string(sc.token) == lastEvent {
			r.whole.Store(true)
		}
		switch {
		case keep > 0 && found[key] != nil:
			return fmt.Errorf("%q is given twice", key)
		case keep > 0 || len(found) < mostKeys:
			found[key] = v
		}
		return err
	})
	switch {
	case err == nil:
		err = r.record(found)
	case sc.line > first && sc.err == nil:
		err = fmt.Errorf("the step that begins here breaks off on line %d: %w", sc.line, err)
	}
	if err != nil {
		return message.AtLine(first, err)
	}
	return nil
}

// mostKeys bounds the keys that are kept only to be named in an error.
const mostKeys = 64

// record adds the step that an object holds.
func (r *reader) record(found fields) error {
	if found["phase"] != nil && found["objective"] != nil && found["passes"] != nil && !found.hasFactors() {
		return r.event(found["x"], found["error"])
	}
	n, err := r.choose(found)
	if err != nil {
		return err
	}
	rows, cols := found[n.rows], found[n.cols]
	if rows.rounded || cols.rounded {
		r.note("Numbers beyond the range of float64 were read as infinite or 0. Logarithms would keep them.")
	}
	st := Step{Form: n.form, Rows: rows.values, Cols: cols.values}
	if n == solved {
		switchOff(st.Rows)
		switchOff(st.Cols)
	}
	if n == solved || found.isPOT() {
		r.whole.Store(true)
	}
	if name := found.claim(); name != "" {
		v := found[name]
		if v.fault != nil {
			return fmt.Errorf("%q %w", name, v.fault)
		}
		if v.length > 1 {
			r.noteLastClaim(name)
		}
		st.Claim = v.last
		st.Claimed = v.length > 0
	}
	return r.log.Add(st)
}

func (r *reader) noteLastClaim(name string) {
	r.note("The last value of %q was taken as the error that the solver claims.", name)
}

// switchOff restores the -Inf that our own files write as null.
func switchOff(logs []float64) {
	for k, log := range logs {
		if math.IsNaN(log) {
			logs[k] = math.Inf(-1)
		}
	}
}

var lastEvent = engine.KindDone.String()

// event adds an event of our own trace, if x has moved.
func (r *reader) event(x, claim *vector) error {
	switch {
	case x == nil && r.lastX == nil:
		return errors.New("this trace has no factors; write it with --vectors")
	case x == nil:
		return nil
	case x.fault != nil:
		return fmt.Errorf(`"x" %w`, x.fault)
	case x.length != r.cols:
		return wrongLength("x", x.length, r.cols, "column")
	}
	switchOff(x.values)
	for j := range x.values {
		x.values[j] /= r.setup.Power() // x scales the entries' powers, and a step scales the entries
	}
	if slices.Equal(x.values, r.lastX) {
		return nil
	}
	r.lastX = x.values
	st := Step{Form: Logs, Cols: x.values}
	if claim != nil && claim.length == 1 {
		st.Claim = claim.last
		st.Claimed = true
	}
	return r.log.Add(st)
}
