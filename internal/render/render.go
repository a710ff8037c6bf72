// Package render turns canvases into files: SVG, PNG, and a page that replays them.
package render

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/matscale/matscale/internal/atomicfile"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/words"
)

// Film is one or more pictures in the same theme.
type Film struct {
	Title  string
	Frames []Frame
	First  int      // the frame that a page opens on
	Notes  []string // what the viewer should know, such as that moments are left out

	// Lettered says that each picture shows its own Text, so a page repeats it only where the picture is small.
	Lettered bool
}

// Frame is a picture, and what goes with it.
type Frame struct {
	Cells canvas.Canvas
	Place string // as in "step 12"
	Text  string
	Told  string        // stands in for Text while a page plays; several frames may share it
	Hold  time.Duration // how long it stays while playing
}

// Format is a kind of file.
type Format uint8

// The formats.
const (
	SVG Format = iota
	PNG
	HTML
)

// FormatOf goes by the extension.
func FormatOf(path string) (Format, error) {
	k := slices.Index([]string{".svg", ".png", ".html", ".htm"}, strings.ToLower(filepath.Ext(path)))
	if k < 0 {
		return 0, fmt.Errorf("cannot tell what to make of %q: end its name in .svg, .png or .html", path)
	}
	return min(Format(k), HTML), nil
}

// WriteFile saves a film in the format that the path names. An SVG of several frames is an animation, and a PNG
// holds the first. The notes are the film's own, and any on what the format lost.
func WriteFile(path string, film Film) (notes []string, err error) {
	format, err := FormatOf(path)
	if err != nil {
		return nil, err
	}
	film.Title = words.Printable(film.Title)
	var missing []string
	err = atomicfile.Write(path, func(out io.Writer) (err error) {
		switch format {
		case SVG:
			err = writeSVG(out, film)
		case PNG:
			missing, err = writePNG(out, film.Frames[0].Cells)
		case HTML:
			err = writePage(out, film)
		}
		return err
	})
	if len(missing) == 0 {
		return film.Notes, err
	}
	if len(missing) > 6 {
		missing = append(missing[:6], "…")
	}
	lost := fmt.Sprintf("The PNG's font lacks %s, so %s stands in. An .svg keeps every character.",
		words.Printable(strings.Join(missing, " ")), string(standIn))
	return append(slices.Clip(film.Notes), lost), err
}

// A cell's measures, in units that keep every eighth of a block whole.
const (
	cellWidth, cellHeight = 8, 16
	margin                = 8
	baseline              = 12.25
	fontSize              = cellWidth / 0.60205 // the width of a letter of DejaVu Sans Mono, and nearly of its kin
)

// extent is the size of a picture of the frames, with its margins.
func extent(frames ...Frame) (width, height int) {
	for _, f := range frames {
		width = max(width, f.Cells.W*cellWidth+2*margin)
		height = max(height, f.Cells.H*cellHeight+2*margin)
	}
	return width, height
}
