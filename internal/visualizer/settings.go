package visualizer

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/solvers"
)

func parseNumber(label, text string) (float64, error) {
	v, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || math.IsNaN(v) {
		return 0, fmt.Errorf("the %s must be a number, such as 0.5 or 1e-6, not %q", label, text)
	}
	return v, nil
}

func formatNumber(v float64) string { return strconv.FormatFloat(v, 'g', -1, 64) }

func settingsForm(m *model) dialog {
	o := m.scene.Options
	settings := slices.DeleteFunc(solvers.Settings(), func(s solvers.Setting) bool { return s.Label == "" })
	f := &form{title: "Settings", help: "An empty field takes the value shown. The present curve stays, as a ghost."}
	for _, s := range settings {
		f.fields = append(f.fields, settingField(s, o))
	}
	f.watch = showDefaults(f, settings, o)
	f.submit = func(m *model) (tea.Cmd, error) {
		for k, s := range settings {
			if err := applySetting(s, &o, f.fields[k]); err != nil {
				return nil, err
			}
		}
		if err := solvers.Validate(o, func(s solvers.Setting) string { return "the " + s.Label }); err != nil {
			return nil, err
		}
		return m.open(m.rerun(o)), nil
	}
	return f
}

func settingField(s solvers.Setting, o engine.Options) *field {
	if s.Choices != nil {
		return choiceField(s.Label, s.Choices, max(slices.Index(s.Choices, s.Get(o)), 0), s.Help)
	}
	return textField(s.Label, s.Get(o), "", s.Help)
}

// showDefaults keeps each empty field showing the value in force. That depends on the other fields, and may take a
// pass over the matrix.
func showDefaults(f *form, settings []solvers.Setting, o engine.Options) func(*model) tea.Cmd {
	var asked []string
	return func(m *model) tea.Cmd {
		typed := o
		for k, s := range settings {
			if applySetting(s, &typed, f.fields[k]) != nil || typed.Validate() != nil {
				s.Reset(&typed) // it may be half typed
			}
		}
		args, problem := solvers.Args(typed), m.scene.Setup.Problem
		if slices.Equal(args, asked) {
			return nil
		}
		asked = args
		return m.background(func() outcome {
			filled, err := problem.Defaults(typed)
			return func(*model) tea.Cmd {
				if !slices.Equal(args, asked) {
					return nil
				}
				for k, s := range settings {
					f.fields[k].empty = "no solver can start"
					if err == nil {
						f.fields[k].empty = s.Show(filled)
					}
				}
				return nil
			}
		})
	}
}

func applySetting(s solvers.Setting, o *engine.Options, f *field) error {
	if f.text() == "" {
		s.Reset(o)
		return nil
	}
	if s.Set(o, f.text()) != nil {
		return fmt.Errorf("the %s must be a number above 0, or empty for the default, not %q", s.Label, f.text())
	}
	return nil
}
