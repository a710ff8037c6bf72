package visualizer

import (
	tea "charm.land/bubbletea/v2"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/panes"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/words"
	"github.com/matscale/matscale/views"
)

func matrixTab() tab {
	return tab{
		panes:       fixed(panes.Matrix, panes.Inspector),
		arrange:     arrangeMatrix,
		minHeight:   12,
		narrateFrom: 30,
		withoutRun:  true,
		keys: []binding{
			bind("arrows hjkl", "move the cursor (. and , still step)", quietly(moveCursor),
				"left", "down", "up", "right", "h", "j", "k", "l"),
			bind("HJKL", "pan, as dragging does", quietly(pan),
				"H", "J", "K", "L", "shift+left", "shift+down", "shift+up", "shift+right"),
			bind("] [", "zoom in, out, as the wheel does", eitherWay(zoom), "]", "["),
			bind("v", "view: scaled, original, ratio, Hessian", simply(nextLayer), "v"),
			beforeAfterKey(),
			bind("x", "jump to the worst column", simply(jumpToWorst), "x"),
			bind("enter t T", "edit the cell, its row's target, its column's", quietly(openEditor), "enter", "t", "T"),
		},
		hints: []string{
			"arrows move", "] [ zoom", "v view", "B before", "x worst", "enter edit", "t T targets", "u undo", playHint,
			". , step", "HJKL pan",
		},
		analyses: []*analysis{spectrum},
		mouse:    mouseOnMatrix,
		args: func(s *scene.Scene) []string {
			return append(beforeAfterArgs(s), "--view", s.Viewport.Flag(s.Setup.Base()))
		},
	}
}

func arrangeMatrix(r room) []placed {
	matrix, cell := splitDown(r.Rect, r.H-5)
	if r.H >= 17 && !r.scene.Display.BeforeAfter { // a pair needs the width
		matrix, cell = splitAcross(r.Rect, r.W-min(r.W*3/10, 32))
	}
	return []placed{{panes.Matrix, matrix}, {panes.Inspector, cell}}
}

// headings are for keys in the order left, down, up, right.
var headings = [4]struct{ down, right int }{{0, -1}, {1, 0}, {-1, 0}, {0, 1}}

func moveCursor(m *model, which int) {
	h, v, w := headings[which%4], m.scene.Viewport, m.scene.Window()
	stride := 1 + max(w.Rows, w.Cols)/128
	m.scene.MoveCursor(v.Row+h.down*stride, v.Col+h.right*stride)
}

func pan(m *model, which int) {
	h, w := headings[which%4], m.scene.Window()
	m.scene.Pan(h.down*(1+w.Rows/4), h.right*(1+w.Cols/4))
}

func zoom(m *model, by int) { m.scene.ZoomBy(by) }

func nextLayer(m *model) {
	v := &m.scene.Viewport
	v.Layer = (v.Layer + 1) % scene.Layers
	m.scene.MoveCursor(v.Row, v.Col)
}

func jumpToWorst(m *model) { m.scene.MoveCursor(m.scene.Viewport.Row, m.scene.WorstColumn()) }

func mouseOnMatrix(m *model, p placed, at pointer) bool {
	if p.pane != panes.Matrix {
		return false
	}
	row, col, ok := views.CellAt(canvas.New(p.W, p.H, m.theme), m.scene, at.X-p.X, at.Y-p.Y)
	switch {
	case at.wheel != 0:
		if ok {
			m.scene.MoveCursor(row, col)
		}
		m.scene.ZoomBy(-at.wheel)
	case ok && at.click:
		m.scene.MoveCursor(row, col)
		m.dragFrom = &[2]int{row, col}
	case ok && at.held && m.dragFrom != nil: // keep the grabbed cell under the pointer
		m.scene.Pan(m.dragFrom[0]-row, m.dragFrom[1]-col)
		m.scene.MoveCursor(m.dragFrom[0], m.dragFrom[1])
	}
	return true
}

// openEditor edits the cursor's cell (0), its row's target (1) or its column's (2).
func openEditor(m *model, which int) {
	s, v := m.scene.Setup, m.scene.Viewport
	if v.Layer == scene.HessianLayer {
		m.say(words.Keyed("The Hessian cannot be edited. Press `v` for another view."))
		return
	}
	if _, isHeld := s.Held(v.Row, v.Col); isHeld && setup.Side(which) == setup.Neither {
		m.say("This cell is held, so its value comes from --hold.")
		return
	}
	edit := setup.Edit{Target: setup.Side(which), Row: v.Row + s.Base(), Col: v.Col + s.Base()}
	title, value := "Edit "+s.Cell(v.Row, v.Col), real(s.At(v.Row, v.Col))
	switch edit.Target {
	case setup.Rows:
		title = "Edit the target of row " + s.Label(setup.Rows, v.Row)
		value = s.Target(setup.Rows, v.Row)
	case setup.Cols:
		title = "Edit the target of column " + s.Label(setup.Cols, v.Col)
		value = s.Target(setup.Cols, v.Col)
	default:
	}
	help := words.Keyed("The run starts again. Your file is not changed, and `u` undoes this.")
	if edit.Target != setup.Neither && edit.Target == s.Spec.Rescale {
		help += " The other " + edit.Target.Noun() + " targets are rescaled to keep the total."
	}
	input := textField("value", formatNumber(value), "", help)
	if s.Unknown(setup.Rows, v.Row) && edit.Target == setup.Rows ||
		s.Unknown(setup.Cols, v.Col) && edit.Target == setup.Cols {
		input = textField("value", "", "free", help)
	}
	m.dialog = &form{title: title, fields: []*field{input}, submit: func(m *model) (_ tea.Cmd, err error) {
		edit.Value, err = parseNumber("value", input.text())
		if err != nil {
			return nil, err
		}
		return m.change(func(spec *setup.Spec) {
			spec.Edits = append(spec.Edits, edit)
			spec.Signed = spec.Signed || s.NeedsSigned(edit)
		}), nil
	}}
}
