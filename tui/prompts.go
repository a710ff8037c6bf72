package tui

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

func stepForm(m *model) dialog {
	step := textField("step", strconv.Itoa(m.scene.Event.Step), "", "Steps count from 0. One not reached yet is computed.")
	return &form{title: "Go to a step", fields: []*field{step}, submit: func(m *model) (tea.Cmd, error) {
		n, err := strconv.Atoi(strings.ReplaceAll(strings.TrimSpace(step.input.Value()), ",", ""))
		if err != nil || n < 0 {
			return nil, fmt.Errorf("a step is a whole number from 0, not %q", step.input.Value())
		}
		m.enqueue(seek(n))
		return nil, nil
	}}
}

func breakpointForm(m *model) dialog {
	f := &form{
		title: "Breakpoints", active: len(m.breakpoints),
		help: "Stop on an event (truncate, cut, recurse), a phase (mwu-basic), a threshold (error<1e-4, maxweight>8, iteration=5), " +
			"rising, stall or lemma-fails; join them with &&. Then c runs to the next hit and C to the last.",
	}
	for _, b := range m.breakpoints {
		f.fields = append(f.fields, textField("stop at", b.String(), "removed", "Empty a line (ctrl+u) to remove it."))
	}
	f.fields = append(f.fields, textField("add", "", "", ""))
	f.submit = func(m *model) (tea.Cmd, error) {
		var parsed []stepper.Breakpoint
		for _, field := range f.fields {
			if text := field.input.Value(); strings.TrimSpace(text) != "" {
				b, err := stepper.ParseBreakpoint(text)
				if err != nil {
					return nil, err
				}
				parsed = append(parsed, b)
			}
		}
		m.breakpoints = parsed
		m.say(words.Counted(len(parsed), "breakpoint is", "breakpoints are") + " set. Press c to run to the next, C to the last.")
		return nil, nil
	}
	return f
}

// openEditor edits the cursor's cell (0), its row's target (1) or its column's (2).
func (m *model) openEditor(which int) {
	s, v := m.scene.Setup, m.scene.Viewport
	if v.Layer == scene.HessianLayer {
		m.say("The Hessian cannot be edited. Press v for another view.")
		return
	}
	edit := setup.Edit{Target: setup.Side(which), Row: v.Row + s.Base(), Col: v.Col + s.Base()}
	title, value := "Edit "+s.Cell(v.Row, v.Col), real(s.At(v.Row, v.Col))
	if rows, cols := s.Problem.Targets(); edit.Target == setup.Rows {
		title, value = "Edit the target of row "+s.Label(setup.Rows, v.Row), math.Pow(rows[v.Row], 1/s.Power())
	} else if edit.Target == setup.Cols {
		title, value = "Edit the target of column "+s.Label(setup.Cols, v.Col), math.Pow(cols[v.Col], 1/s.Power())
	}
	input := textField("value", formatNumber(value), "", "The run starts again. Your file is not changed, and u undoes this.")
	if edit.Target != setup.Neither && edit.Target == s.Spec.Rescale {
		input.help += " The other " + edit.Target.Noun() + " targets are rescaled to keep the total."
	}
	m.dialog = &form{title: title, fields: []*field{input}, submit: func(m *model) (_ tea.Cmd, err error) {
		if edit.Value, err = parseNumber("value", input.input.Value()); err != nil {
			return nil, err
		}
		return m.change(func(spec *setup.Spec) { spec.Edits = append(spec.Edits, edit) }), nil
	}}
}
