package scene

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
)

// Layer is what the Matrix tab colours.
type Layer uint8

// The layers.
const (
	ScaledLayer Layer = iota
	OriginalLayer
	RatioLayer
	HessianLayer
	Layers // their number
)

func (l Layer) String() string {
	return [...]string{"Scaled matrix", "Original matrix", "Ratio scaled/original", "Hessian"}[l]
}

// Viewport is the Matrix tab's window and cursor.
type Viewport struct {
	Layer     Layer
	Row, Col  int // the cursor
	Top, Left int
	Zoom      int // each level halves the window
}

// Window is a block of a matrix.
type Window struct{ Top, Left, Rows, Cols int }

// Dims returns the size of the layer on show.
func (s *Scene) Dims() (rows, cols int) {
	if s.Viewport.Layer == HessianLayer {
		return s.Setup.Table.Cols, s.Setup.Table.Cols
	}
	return s.Setup.Table.Rows, s.Setup.Table.Cols
}

// Window returns the part of the matrix that the Matrix tab shows.
func (s *Scene) Window() Window {
	rows, cols := s.Dims()
	side := (max(rows, cols)-1)>>s.Viewport.Zoom + 1
	return Window{s.Viewport.Top, s.Viewport.Left, min(rows, side), min(cols, side)}
}

// MoveCursor goes to a cell, or the nearest, and pans to keep it in view.
func (s *Scene) MoveCursor(row, col int) {
	rows, cols := s.Dims()
	v, w := &s.Viewport, s.Window()
	v.Row, v.Col = min(max(row, 0), rows-1), min(max(col, 0), cols-1)
	v.Top = max(min(v.Top, v.Row, rows-w.Rows), v.Row-w.Rows+1, 0)
	v.Left = max(min(v.Left, v.Col, cols-w.Cols), v.Col-w.Cols+1, 0)
}

// Pan moves the window, and takes the cursor along.
func (s *Scene) Pan(down, right int) {
	s.Viewport.Top += down
	s.Viewport.Left += right
	s.MoveCursor(s.Viewport.Row+down, s.Viewport.Col+right)
}

// ZoomBy goes in or out by one level, centred on the cursor.
func (s *Scene) ZoomBy(level int) {
	if w := s.Window(); level > 0 && max(w.Rows, w.Cols) <= 4 {
		return
	}
	v := &s.Viewport
	v.Zoom = max(v.Zoom+level, 0)
	v.Top, v.Left = v.Row-s.Window().Rows/2, v.Col-s.Window().Cols/2
	s.MoveCursor(v.Row, v.Col)
}

var layerNames = []string{"scaled", "original", "ratio", "hessian"}

// Flag writes the viewport as the value of --view, with lines counted from base.
func (v Viewport) Flag(base int) string {
	return fmt.Sprintf("%s,%d,%d,%d", layerNames[v.Layer], v.Row+base, v.Col+base, v.Zoom)
}

// ParseViewport reads LAYER[,ROW,COL[,ZOOM]]. Row and Col are as the user counts them.
func ParseViewport(text string) (v Viewport, err error) {
	parts := strings.Split(strings.ToLower(text), ",")
	layer := slices.Index(layerNames, parts[0])
	for k, into := range []*int{&v.Row, &v.Col, &v.Zoom} {
		if k+1 < len(parts) && err == nil {
			*into, err = strconv.Atoi(parts[k+1])
		}
	}
	v.Layer = Layer(layer)
	if err != nil || layer < 0 || len(parts) > 4 || v.Zoom < 0 || v.Zoom > 30 {
		return Viewport{}, errors.New("write scaled, original, ratio or hessian, then optionally ,ROW,COL,ZOOM")
	}
	return v, nil
}

// Show opens a parsed viewport, centred on its cell.
func (s *Scene) Show(v Viewport) {
	s.Viewport = v
	s.MoveCursor(v.Row-s.Setup.Base(), v.Col-s.Setup.Base())
	s.ZoomBy(0)
}
