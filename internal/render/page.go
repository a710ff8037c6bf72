package render

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"crypto/sha256"
	_ "embed" // for the page's parts
	"encoding/base64"
	"fmt"
	"html/template"
	"io"

	"github.com/matscale/matscale/internal/canvas"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
	//go:embed page.js
	pageScript string
)

// reel is what the page's script reads.
type reel struct {
	First    int    `json:"first"`
	Cues     []cue  `json:"cues"`
	Drawings []byte `json:"drawings"` // gzipped, each ending in a NUL, which no drawing holds
}

type cue struct {
	Place string `json:"place"`
	Text  string `json:"text"`
	Told  string `json:"told,omitempty"`
	Hold  int64  `json:"hold"` // in milliseconds
}

type page struct {
	Film
	Opening Frame
	Picture template.HTML // of the opening frame, so that it shows where scripts do not run
	Light   bool
	Last    int
	Reel    reel
	Policy  string
	Style   template.CSS
	Script  template.JS
}

func writePage(out io.Writer, film Film) error {
	layout, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	r, err := newReel(film)
	if err != nil {
		return err
	}
	opening := film.Frames[film.First]
	return layout.Execute(out, page{
		Film:    film,
		Opening: opening,
		Picture: template.HTML(svgElement(film.Frames, "", drawing(opening.Cells))),
		Light:   opening.Cells.Background == canvas.Light,
		Last:    len(film.Frames) - 1,
		Reel:    r,
		Policy: fmt.Sprintf("default-src 'none'; base-uri 'none'; form-action 'none'; style-src %s; script-src %s",
			digest(pageStyle), digest(pageScript)),
		Style:  template.CSS(pageStyle),
		Script: template.JS(pageScript),
	})
}

func newReel(film Film) (reel, error) {
	r := reel{First: film.First}
	var packed bytes.Buffer
	packer := gzip.NewWriter(&packed)
	var err error
	for _, f := range film.Frames {
		r.Cues = append(r.Cues, cue{f.Place, f.Text, f.Told, f.Hold.Milliseconds()})
		_, failed := io.WriteString(packer, drawing(f.Cells)+"\x00")
		err = cmp.Or(err, failed)
	}
	err = cmp.Or(err, packer.Close())
	r.Drawings = packed.Bytes()
	return r, err
}

// digest names a script or a style in a Content-Security-Policy. A browser hashes it with plain newlines.
func digest(source string) string {
	sum := sha256.Sum256(bytes.ReplaceAll([]byte(source), []byte("\r\n"), []byte("\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(sum[:]) + "'"
}
