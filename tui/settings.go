package tui

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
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
	profile := choiceField("profile", []string{"practical", "paper"}, int(o.Profile),
		"The paper's constants carry its guarantees, but move x by about 1/211 a step.")
	warm := choiceField("warm start", []string{"scaling0", "scaling2", "none"}, int(o.Warm), "What runs before Scaling3.")
	f := &form{title: "Settings", fields: []*field{profile, warm}, help: "The present curve stays, as a ghost."}

	const preset = "as the profile has it"
	numbers := []struct {
		label, empty, help string
		value              *float64
	}{
		{"tolerance ε", "1e-08", "The error at which to stop.", &o.Epsilon},
		{"radius R", preset, "The box's half-width: 1/4 if practical, 1/32 in the paper.", &o.Radius},
		{"K", preset, "A larger K means gentler weights and more rounds.", &o.K},
		{"ρ", preset, "MWUfull counts no step beyond ρ+1: a smaller ρ truncates more.", &o.Rho},
		{"diameter N", preset, "A bound on ‖x‖∞, which shifts the box near it.", &o.Diameter},
		{"sparsifier κ", "off", "Use a sparse H with H ⪯ ∇²f ⪯ κH. Try 3 on a large dense matrix.", &o.Sparsify},
	}
	for _, n := range numbers {
		value := ""
		if *n.value != 0 {
			value = formatNumber(*n.value)
		}
		f.fields = append(f.fields, textField(n.label, value, n.empty, n.help))
	}

	f.submit = func(m *model) (_ tea.Cmd, err error) {
		o.Profile, o.Warm = engine.Profile(profile.choice), engine.WarmStart(warm.choice)
		for k, n := range numbers {
			if text := f.fields[k+2].input.Value(); strings.TrimSpace(text) == "" {
				*n.value = 0
			} else if *n.value, err = parseNumber(n.label, text); err != nil {
				return nil, err
			} else if *n.value == 0 {
				return nil, fmt.Errorf("the %s cannot be 0; leave it empty for the default", n.label)
			}
		}
		if err := o.Validate(); err != nil {
			return nil, err
		}
		return m.open(m.rerun(o)), nil
	}
	return f
}
