package visualizer

import (
	"context"
	"errors"

	"github.com/matscale/matscale/internal/canvas"
	"github.com/matscale/matscale/internal/render"
	"github.com/matscale/matscale/internal/scene"
)

// snapshot is what the pictures that `w` writes are made from. It holds copies, as a picture does.
type snapshot struct {
	picture
	name    string
	focused placed // with no pane unless one on screen has the focus
	opening scene.Opening
}

// snapshot keeps the terminal's background, but none of its limits.
func (m *model) snapshot() snapshot {
	look := canvas.Look{Depth: canvas.TrueColor, Background: m.theme.Background}
	own := m.theme
	m.theme = canvas.NewTheme(look)
	defer func() { m.theme = own }()

	s := snapshot{picture: m.picture(), name: m.stageTitle()}
	for _, at := range s.panes {
		if at.pane == m.focus {
			s.focused = at
		}
	}
	s.opening = scene.Opening{
		Setup:   m.scene.Setup,
		Options: m.scene.Options,
		Run:     m.scene.Own.Log,
		Look:    look,
		Display: m.scene.Display,
		View:    m.scene.Viewport,
		Map:     m.scene.Landscape.LandscapeView,
		Present: m.presenting,
	}
	s.opening.View.Row += m.scene.Setup.Base() // as --view counts
	s.opening.View.Col += m.scene.Setup.Base()
	if !m.page().still {
		s.opening.Tab = m.tab
	}
	return s
}

func (p product) isPicture() bool { return p >= screenPicture }

func (p product) checkPictureName(path string) error {
	format, err := render.FormatOf(path)
	switch {
	case p == runPage && (err != nil || format != render.HTML):
		return errors.New("the name of a page must end in .html")
	case p != runPage && (err != nil || format == render.HTML):
		return errors.New("the name of a picture must end in .svg or .png")
	}
	return nil
}

func (s *snapshot) write(ctx context.Context, p product, path string) (notes []string, err error) {
	film := render.Film{Title: s.name}
	switch p {
	case runPage:
		if film, err = Render(ctx, s.opening, scene.Shot{Take: scene.WholeRun}); err != nil {
			return nil, err
		}
	case panePicture:
		film.Frames = []render.Frame{{Cells: s.paneAlone(s.focused.pane, s.focused.W, s.focused.H)}}
	default:
		film.Frames = []render.Frame{{Cells: s.still()}}
	}
	return render.WriteFile(path, film)
}
