package render_test

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/matscale/matscale/engine"
	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
	"github.com/matscale/matscale/internal/setup"
	"github.com/matscale/matscale/internal/visualizer"
)

// markup is text that would be more than text if it were not escaped.
var markup = []string{
	`<script>document.title="ran"</script>`, `</script><img src=x>`, `]]>`, `&amp; & &#0;`, `"it's"`, `<!-- {{.}}`,
}

func shoot(t *testing.T, opening scene.Opening, shot scene.Shot) render.Film {
	t.Helper()
	var err error
	opening.Options.Algorithm = engine.Scaling3
	if opening.Setup, err = setup.Load(t.Context(), setup.Spec{Input: "sample:outliers"}, nil); err != nil {
		t.Fatal(err)
	}
	film, err := visualizer.Render(t.Context(), opening, shot)
	if err != nil {
		t.Fatal(err)
	}
	return film
}

func lettered(lines ...string) render.Film {
	c := canvas.New(60, len(lines), canvas.NewTheme(canvas.Look{Depth: canvas.TrueColor}))
	for y, line := range lines {
		c.Text(0, y, line, canvas.Style{})
	}
	return render.Film{Frames: []render.Frame{{Cells: c}}}
}

func save(t *testing.T, name string, film render.Film) (path string, content []byte, notes []string) {
	t.Helper()
	path = filepath.Join(t.TempDir(), name)
	notes, err := render.WriteFile(path, film)
	if err != nil {
		t.Fatal(err)
	}
	if content, err = os.ReadFile(path); err != nil {
		t.Fatal(err)
	}
	return path, content, notes
}
