package visualizer

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/tour"
	"github.com/matscale/matscale/internal/words"
)

// hand is the factors that a lesson's reader types. They start at 1.
type hand struct {
	typed  []string // for the rows, then the columns
	rows   int
	cursor int
}

func handKeys() []binding {
	signs := strings.Split("0123456789.,", "")
	return []binding{
		bind("0-9 .", "type a factor", quietly(func(m *model, which int) { m.typeFactor(signs[which]) }), signs...),
		bind("arrows tab", "choose another row or column", eitherWay((*model).moveHand),
			"down", "up", "right", "left", "tab", "shift+tab", "space"),
		bind("backspace", "rub out a digit, or with none go back", commanding((*model).rubOut), "backspace"),
	}
}

func (m *model) byHand() bool { return m.staged() && m.lesson.hand != nil && m.lesson.scene == m.scene }

func (m *model) takeUpHand() {
	t := m.scene.Setup.Table
	m.lesson.hand = &hand{typed: make([]string, t.Rows+t.Cols), rows: t.Rows}
	m.applyHand()
}

func (m *model) typeFactor(sign string) {
	const mostDigits = 8
	typed := &m.lesson.hand.typed[m.lesson.hand.cursor]
	next := *typed + strings.ReplaceAll(sign, ",", ".")
	if len(next) <= mostDigits && strings.Count(next, ".") <= 1 {
		*typed = next
		m.applyHand()
	}
}

func (m *model) rubOut() tea.Cmd {
	h := m.lesson.hand
	if typed := &h.typed[h.cursor]; *typed != "" {
		*typed = (*typed)[:len(*typed)-1]
		m.applyHand()
	} else if strings.Join(h.typed, "") == "" {
		return m.turnPage(-1, 0)
	}
	return nil
}

func (m *model) moveHand(by int) {
	h := m.lesson.hand
	h.cursor = (h.cursor + by + len(h.typed)) % len(h.typed)
}

// applyHand takes a factor that is not positive yet, such as "0.", as 1. The table is small, so this is quick.
func (m *model) applyHand() {
	h := m.lesson.hand
	logs := make([]float64, len(h.typed))
	for k, typed := range h.typed {
		if factor, _ := strconv.ParseFloat(typed, 64); factor > 0 {
			logs[k] = math.Log(factor)
		}
	}
	factors := engine.Factors{LogRows: slices.Clip(logs[:h.rows]), LogCols: logs[h.rows:]}
	scaled, err := m.scene.Setup.Problem.Apply(factors)
	if err != nil {
		m.warn(words.Capital(err.Error()) + ".")
		return
	}
	m.scene.Event.Factors = &factors
	m.scene.Scaled = scaled
}

func (h *hand) status(s *scene.Scene, theme *canvas.Theme) canvas.Phrase {
	if len(s.Scaled.RowSums) != h.rows || len(s.Scaled.ColSums) != len(h.typed)-h.rows { // another matrix is open
		return nil
	}
	line := tour.Line{Side: setup.Rows, Index: h.cursor}
	if h.cursor >= h.rows {
		line = tour.Line{Side: setup.Cols, Index: h.cursor - h.rows}
	}
	sum, target := line.Sum(s), line.Target(s)
	outcome := canvas.Run{Text: "too small", Style: theme.Blue}
	switch {
	case math.Abs(sum-target) <= 0.005*math.Abs(target):
		outcome = canvas.Run{Text: "✓ it fits", Style: theme.Green.Bolder()}
	case sum > target:
		outcome = canvas.Run{Text: "too large", Style: theme.Orange}
	}
	name := line.Side.Noun() + " " + theme.Fit(s.Setup.Label(line.Side, line.Index), 20)
	return canvas.Phrase{
		{Text: "▶ Multiply " + name + " by " + h.typed[h.cursor], Style: theme.Accent.Bolder()},
		{Text: "_", Style: theme.Accent.Reversed()},
		{Text: fmt.Sprintf(" and its sum is %s, for a target of %s: ", words.Brief(sum), words.Brief(target))},
		outcome,
	}
}
