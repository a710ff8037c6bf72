package visualizer

import (
	"fmt"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/stepper"
)

func stepForm(m *model) dialog {
	const help = "Steps count from 0. One not reached yet is computed."
	step := textField("step", strconv.Itoa(m.scene.Event.Step), "", help)
	return &form{title: "Go to a step", fields: []*field{step}, submit: func(m *model) (tea.Cmd, error) {
		n, err := strconv.Atoi(strings.ReplaceAll(step.text(), ",", ""))
		if err != nil || n < 0 {
			return nil, fmt.Errorf("a step is a whole number from 0, not %q", step.text())
		}
		m.enqueue(seek(n))
		return nil, nil
	}}
}

func breakpointForm(m *model) dialog {
	f := &form{
		title: "Breakpoints", active: len(m.breakpoints),
		help: "Stop on an event (truncate, cut, recurse), a phase (mwu-basic), " +
			"a threshold (error<1e-4, maxweight>8, iteration=5), rising, stall or lemma-fails; join them with &&. " +
			"Then c runs to the next hit and C to the last.",
	}
	for _, b := range m.breakpoints {
		const help = "Empty a line (ctrl+u) to remove it."
		f.fields = append(f.fields, textField("stop at", b.String(), "removed", help))
	}
	f.fields = append(f.fields, textField("add", "", "", ""))
	f.submit = func(m *model) (tea.Cmd, error) {
		var parsed []stepper.Breakpoint
		for _, field := range f.fields {
			if text := field.text(); text != "" {
				b, err := stepper.ParseBreakpoint(text)
				if err != nil {
					return nil, err
				}
				parsed = append(parsed, b)
			}
		}
		m.breakpoints = parsed
		count := words.Counted(len(parsed), "breakpoint is", "breakpoints are")
		m.say(count + words.Keyed(" set. Press `c` to run to the next, `C` to the last."))
		return nil, nil
	}
	return f
}
