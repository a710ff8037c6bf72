package transcript

import (
	"errors"
	"fmt"
	"strings"

	"github.com/matscale/matscale/internal/formats/npy"
	"github.com/matscale/matscale/internal/formats/source"
	"github.com/matscale/matscale/internal/words"
)

// archive reads an .npz whose arrays have a row for each step.
func (r *reader) archive(src *source.Source) error {
	z, err := src.Archive()
	if err != nil {
		return err
	}
	found := fields{}
	arrays := map[string]*npy.Array{}
	for _, member := range z.File {
		name, isArray := strings.CutSuffix(member.Name, ".npy")
		if !isArray || found[name] != nil {
			continue
		}
		v := &vector{}
		found[name] = v
		if !isKnown(name) {
			continue
		}
		in, err := member.Open()
		if err == nil {
			defer func() { _ = in.Close() }()
			arrays[name], err = npy.Open(in, int64(member.UncompressedSize64))
		}
		if err != nil {
			v.fault = fmt.Errorf("cannot be read: %w", err)
		}
	}
	if len(found) == 0 {
		return errors.New("this archive holds no NumPy arrays")
	}
	for _, n := range namings {
		found[n.rows].measure(arrays[n.rows], r.rows)
		found[n.cols].measure(arrays[n.cols], r.cols)
	}
	n, err := r.choose(found)
	if err != nil {
		return err
	}
	return r.arraySteps(n, found, arrays)
}

// measure sets the length of one step in an array, if there is one. The matrix has so many lines on its side.
func (v *vector) measure(a *npy.Array, lines int) {
	if a == nil {
		return
	}
	shape := a.Shape()
	if len(shape) < 2 || len(shape) == 2 && shape[1] == 1 && lines > 1 { // a final answer
		v.length = a.Len()
		return
	}
	v.length = 1
	for _, n := range shape[1:] {
		if n != 1 && v.length != 1 {
			v.fault = fmt.Errorf("has the shape %v, and must have a vector for each step", shape)
		}
		v.length *= n
	}
	if v.length != lines && shape[0] == lines && len(shape) == 2 {
		v.fault = fmt.Errorf("is %d×%d, and must have a row for each step; save its transpose", shape[0], shape[1])
	}
}

func (r *reader) arraySteps(n naming, found fields, arrays map[string]*npy.Array) error {
	rowSteps, colSteps := arrays[n.rows].Len()/r.rows, arrays[n.cols].Len()/r.cols
	steps := min(rowSteps, colSteps)
	claims, err := r.arrayClaims(found, arrays, steps)
	if err != nil {
		return err
	}
	for step := range steps {
		st := Step{Form: n.form}
		if st.Rows, err = arrays[n.rows].NextRow(r.rows); err != nil {
			return fmt.Errorf("%q, step %d: %w", n.rows, step, err)
		}
		if n.rows == n.cols {
			st.Cols = st.Rows
		} else if st.Cols, err = arrays[n.cols].NextRow(r.cols); err != nil {
			return fmt.Errorf("%q, step %d: %w", n.cols, step, err)
		}
		if k := step - steps + len(claims); k >= 0 {
			st.Claim = claims[k]
			st.Claimed = true
		}
		if err := r.log.Add(st); err != nil {
			return err
		}
	}
	if rowSteps != colSteps {
		return fmt.Errorf("%q has %s, but %q has %s",
			n.rows, words.Counted(rowSteps, "step", "steps"), n.cols, words.Count(colSteps))
	}
	return nil
}

// arrayClaims returns the claims of the last steps: of all, of one or of none.
func (r *reader) arrayClaims(found fields, arrays map[string]*npy.Array, steps int) ([]float64, error) {
	name := found.claim()
	if name == "" {
		return nil, nil
	}
	if fault := found[name].fault; fault != nil {
		return nil, fmt.Errorf("%q %w", name, fault)
	}
	claims, _, err := arrays[name].Values()
	if err != nil {
		return nil, fmt.Errorf("%q: %w", name, err)
	}
	if len(claims) == steps || len(claims) == 0 {
		return claims, nil
	}
	r.noteLastClaim(name)
	return claims[len(claims)-1:], nil
}
